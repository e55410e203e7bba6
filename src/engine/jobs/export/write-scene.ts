// One node for each instance, with its mesh, its skin and its morph targets.
import type { GLTF } from '@gltf-transform/core';
import { boundsOfInstances, UPRIGHT } from '../../backend/raster/placement.ts';
import { getOrInsert, memoize } from '../../base/memoize.ts';
import { compose, decompose, invert, multiply, scaleOf, transformPoint, transposed } from '../../math/matrix.ts';
import { transformAll } from '../../math/packed-vectors.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import { drawableInstances } from '../../scene/drawable.ts';
import type { Material } from '../../scene/material.ts';
import type { Geometry, Instance, Scene } from '../../scene/scene.ts';
import { selectVertices } from '../../scene/select-vertices.ts';
import type { Strands } from '../../scene/strands.ts';
import type { GlbFile } from './glb-file.ts';
import { toUnit } from './material-slots.ts';
import { morphs, type Pose, poseOf, type SampledClip } from './sample-motion.ts';
import { areasOf, MOST_ATLAS_TRIANGLES, planAtlas } from './surface-points.ts';
import { jointsAndWeights, tangentsOf, unitVectors } from './vertex-data.ts';
import type { MaterialWriter } from './write-materials.ts';
import { type Motion, NodeWriter } from './write-nodes.ts';

const MODES = { points: 0, lines: 1, triangles: 4 } as const;
const LEAST_SHEAR = 1e-3;

/** `sources` says which vertex of the given geometry each written one is. */
interface Written {
  primitive: GLTF.IMeshPrimitive;
  sources: Uint32Array;
}

const countTo = (length: number): Uint32Array => new Uint32Array(length).map((_, at) => at);

export class SceneWriter {
  readonly nodes: NodeWriter;
  readonly #upright: Mat4;
  readonly #written = memoize((_: Geometry) => new Map<Material, Promise<Written>>());
  readonly #texelsFor: (instance: Instance) => number;

  /** All atlases together have about `atlasTexels`. */
  constructor(
    private readonly file: GlbFile,
    private readonly materials: MaterialWriter,
    private readonly scene: Scene,
    private readonly clips: readonly SampledClip[],
    atlasTexels: number,
  ) {
    this.nodes = new NodeWriter(file, clips);
    this.#upright = UPRIGHT[scene.up];
    const sizeOf = (instance: Instance): number => Math.hypot(...boundsOfInstances([instance]).halfSize) ** 2 || 0;
    const baked = scene.instances.filter(({ material }) => materials.needsAtlas(material));
    const distinct = new Map(baked.map((instance) => [instance.geometry, instance]));
    const total = [...distinct.values()].reduce((sum, instance) => sum + sizeOf(instance), 0);
    this.#texelsFor = (instance) => atlasTexels * Math.min(1, sizeOf(instance) / total || 1);
  }

  async addInstances(): Promise<void> {
    for (const instance of drawableInstances(this.scene.instances)) {
      if (instance.shadowOnly || instance.reflectOnly) continue;
      const given = this.scene.instances[instance.sourceIndex];
      const [rest, clips] = [poseOf(given), this.clips.map(({ poses }) => poses[instance.sourceIndex])];
      const deforms = clips.some((poses) => morphs(rest, poses) || poses[0].skinning);
      // A cloud is drawn without its stray points, but exported with them.
      const rigid = given.geometry.topology === 'points' ? given : instance;
      await (deforms ? this.#addDeforming(given, rest, clips) : this.#addRigid(rigid, clips));
    }
  }

  addStrands({ starts, positions, colors }: Strands): void {
    const roots = new Set(starts);
    const ends = countTo(positions.length / 3).filter((point) => !roots.has(point));
    if (ends.length === 0) return;
    this.file.useExtension('KHR_materials_unlit');
    const primitive = {
      mode: MODES.lines,
      attributes: {
        POSITION: this.file.accessor(positions, 3, 'positions'),
        COLOR_0: this.file.accessor(colors.map(toUnit), 3, 'vertices'),
      },
      indices: this.file.accessor(
        countTo(2 * ends.length).map((at) => ends[at >> 1] - 1 + (at & 1)),
        1,
        'indices',
      ),
      material: this.file.share('materials', { name: 'hair', extensions: { KHR_materials_unlit: {} } }),
    };
    const mesh = this.file.add('meshes', { primitives: [primitive] });
    this.nodes.addObject({ name: 'hair', mesh }, { rest: this.#upright, clips: [] });
  }

  async #addRigid(given: Instance, clips: Pose[][]): Promise<void> {
    const stands = clips
      .flat()
      .every(({ worldFromObject }) => String(worldFromObject) === String(given.worldFromObject));
    const instance = stands && isSheared(given.worldFromObject) ? withPlacementApplied(given) : given;
    const { primitive } = await this.#primitive(instance);
    const rest = { shape: instance.geometry, worldFromObject: instance.worldFromObject };
    const mesh = this.file.share('meshes', { primitives: [primitive] });
    const wall = instance.hiddenBeyond;
    const extras = wall && { hiddenBeyond: [...transformPoint(this.#upright, wall.normal), wall.offset] };
    this.nodes.addObject({ name: instance.name || undefined, mesh, extras }, this.#motion(rest, stands ? [] : clips));
  }

  async #addDeforming(instance: Instance, rest: Pose, clips: Pose[][]): Promise<void> {
    const { primitive, sources } = await this.#primitive({ ...instance, geometry: rest.shape });
    const attributes = { ...primitive.attributes };
    const skinning = [rest, ...clips.flat()].find((pose) => pose.skinning)?.skinning;
    let skin: number | undefined;
    if (skinning) {
      const nodes = [...skinning.joints.keys(), -1].map((joint) =>
        this.nodes.addJoint(this.#motion(rest, clips, joint)),
      );
      const joints = [...new Set(nodes)];
      const held = jointsAndWeights(
        skinning.influences,
        sources,
        nodes.map((node) => joints.indexOf(node)),
      );
      attributes.JOINTS_0 = this.file.accessor(held.joints, 4, 'vertices');
      attributes.WEIGHTS_0 = this.file.accessor(held.weights, 4, 'vertices');
      skin = this.file.share('skins', { joints });
    }
    const morphing = clips.map((poses) => (morphs(rest, poses) ? poses : []));
    const shapes = [...new Map(morphing.flat().map(({ shape }) => [shape.positions, shape])).values()];
    const targets = shapes.length > 0 ? shapes.map((shape) => this.#target(shape, rest.shape, sources)) : undefined;
    const mesh = this.file.add('meshes', { primitives: [{ ...primitive, attributes, targets }] });
    const motion = skinning ? undefined : this.#motion(rest, clips);
    const node = this.nodes.addObject({ name: instance.name || undefined, mesh, skin }, motion);
    for (const [clip, poses] of morphing.entries()) {
      const weights = poses.flatMap((pose) =>
        shapes.map(({ positions }) => Number(positions === pose.shape.positions)),
      );
      if (weights.length > 0) this.nodes.addTrack(clip, node, 'weights', Float32Array.from(weights), 1);
    }
  }

  /** Of the object itself, or of one of its joints. */
  #motion(rest: Pose, clips: Pose[][], joint = -1): Motion {
    const placeOf = ({ worldFromObject, skinning }: Pose): Mat4 =>
      [this.#upright, worldFromObject, skinning?.joints[joint] ?? IDENTITY].reduce(multiply);
    return { rest: placeOf(rest), clips: clips.map((poses) => poses.map(placeOf)) };
  }

  #target(shape: Geometry, rest: Geometry, sources: Uint32Array): Record<string, number> {
    const offsets = (to: Float32Array, from: Float32Array): Float32Array =>
      new Float32Array(3 * sources.length).map((_, at) => {
        const source = 3 * sources[Math.floor(at / 3)] + (at % 3);
        return to[source] - from[source];
      });
    const POSITION = this.file.accessor(offsets(shape.positions, rest.positions), 3, 'positions');
    if (!shape.normals || !rest.normals) return { POSITION };
    return { POSITION, NORMAL: this.file.accessor(offsets(shape.normals, rest.normals), 3, 'vertices') };
  }

  #primitive(instance: Instance): Promise<Written> {
    return getOrInsert(this.#written(instance.geometry), instance.material, () => this.#writePrimitive(instance));
  }

  async #writePrimitive(instance: Instance): Promise<Written> {
    const { geometry: given, material, worldFromObject } = instance;
    const all = countTo(given.positions.length / 3);
    const corners = given.indices ?? all;
    const hasAtlas =
      given.topology === 'triangles' &&
      corners.length <= 3 * MOST_ATLAS_TRIANGLES &&
      this.materials.needsAtlas(material);
    const geometry = hasAtlas ? selectVertices(given, corners) : given;
    const atlas = hasAtlas ? planAtlas(areasOf(geometry.positions), this.#texelsFor(instance)) : undefined;
    const isOneSided = instance.oneSided || (instance.doubleSided === false && !instance.opposite);
    const dressing = await this.materials.dress({ geometry, material, worldFromObject, isOneSided, atlas });

    const attributes: Record<string, number> = { POSITION: this.file.accessor(geometry.positions, 3, 'positions') };
    const add = (name: string, values: Float32Array | undefined, width: number): void => {
      if (values) attributes[name] = this.file.accessor(values, width, 'vertices');
    };
    add('NORMAL', geometry.normals && unitVectors(geometry.normals, 3), 3);
    add('TANGENT', dressing.needsTangents ? tangentsOf(geometry) : undefined, 4);
    add('COLOR_0', dressing.colors, 4);
    // A model's own coordinates are worth keeping for whoever textures it next.
    const own = geometry.uv0 ? [geometry.uv0.map((lane, at) => (at % 2 === 0 ? lane : 1 - lane))] : [];
    for (const [set, values] of (dressing.coordinates.length > 0 ? dressing.coordinates : own).entries())
      add(`TEXCOORD_${set}`, values, 2);
    const indices =
      geometry.indices &&
      this.file.accessor(all.length < 0xffff ? Uint16Array.from(geometry.indices) : geometry.indices, 1, 'indices');
    const primitive = { attributes, indices, material: dressing.material, mode: MODES[geometry.topology] };
    return { primitive, sources: hasAtlas ? corners : all };
  }
}

/** A node can only move, turn and scale. */
function isSheared(matrix: Mat4): boolean {
  const [again, size] = [compose(...decompose(matrix)), Math.max(...scaleOf(matrix))];
  return again.some((cell, at) => Math.abs(cell - matrix[at]) > LEAST_SHEAR * size);
}

/** What is left to the node is a mirroring at most, which decides the front of each face. */
function withPlacementApplied(instance: Instance): Instance {
  const { geometry, worldFromObject } = instance;
  const [position, , [x]] = decompose(worldFromObject);
  const left = compose(position, [0, 0, 0, 1], [x < 0 ? -1 : 1, 1, 1]);
  const applied = multiply(invert(left), worldFromObject);
  const positions = Float32Array.from(transformAll(applied, geometry.positions));
  const normals = geometry.normals && Float32Array.from(transformAll(transposed(invert(applied)), geometry.normals, 0));
  return { ...instance, worldFromObject: left, geometry: { ...geometry, positions, normals, tangents: undefined } };
}
