import { text } from '../../../messages/text.ts';
import { getOrInsert, memoize } from '../../base/memoize.ts';
import { multiply } from '../../math/matrix.ts';
import { type Mat4, radians } from '../../math/vector.ts';
import { orthographicLens, perspectiveLens } from '../../scene/lens.ts';
import { type Light, physicalLight } from '../../scene/light.ts';
import type { Camera, Instance, Scene } from '../../scene/scene.ts';
import { Tally } from '../check-scene.ts';
import type { LoadContext } from '../load-context.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import type { XmlElement } from '../xml.ts';
import {
  type ColladaDocument,
  childrenOf,
  descend,
  inputOf,
  numberOf,
  numbersOf,
  readDocument,
  sourceNumbers,
} from './document.ts';
import { boundUvSet, readMaterial } from './materials.ts';
import { type ColladaMesh, readMesh } from './meshes.ts';
import { type PlacedNode, placeNodes } from './nodes.ts';
import { type JointFinder, skinMesh } from './skins.ts';

export async function loadCollada(path: string, context: LoadContext): Promise<Scene> {
  const document = readDocument(context.files.read(path), path);
  const nodes = placeNodes(document, context);
  const instanced = <Thing>(kind: string, read: (source: XmlElement, world: Mat4) => Thing | undefined): Thing[] =>
    nodes.flatMap(({ node, worldFromNode }) => {
      const source = document.find(kind, descend(node, `instance_${kind}`)?.attributes.url);
      return (source && read(source, worldFromNode)) ?? [];
    });
  const axis = descend(document.root, 'asset', 'up_axis')?.text.trim().toUpperCase();
  return {
    instances: await placeMeshes(document, nodes, context),
    lights: instanced('light', readLight),
    cameras: instanced('camera', readCamera),
    up: axis === 'Z_UP' ? 'z' : axis === 'X_UP' ? 'x' : 'y',
    outline: {
      isRigged: childrenOf(descend(document.root, 'library_controllers'), 'controller').some((one) =>
        descend(one, 'skin'),
      ),
      isAnimated: descend(document.root, 'library_animations', 'animation') !== undefined,
    },
  };
}

async function placeMeshes(document: ColladaDocument, nodes: PlacedNode[], context: LoadContext): Promise<Instance[]> {
  const meshes = new Map<XmlElement, ColladaMesh>();
  const materialOf = memoize((source: XmlElement) => readMaterial(source, document, context));
  const jointsUnder = jointFinders(document, nodes);
  const tally = new Tally(document.path);
  const pending: (Omit<Instance, 'material'> & { source?: XmlElement })[] = [];

  for (const { node, worldFromNode } of nodes) {
    for (const use of [...childrenOf(node, 'instance_geometry'), ...childrenOf(node, 'instance_controller')]) {
      const { geometry: source, skin, morph } = findGeometry(use, document);
      const weights = inputOf(descend(morph, 'targets'), 'MORPH_WEIGHT')?.attributes.source;
      if (sourceNumbers(document, weights, 1).some(Boolean)) context.warn(text.models.notDrawn(document.path, 'morph'));
      if (!source) context.warn(text.models.missingPart(document.path, use.attributes.url ?? ''));
      if (!source) continue;
      const bindings = childrenOf(descend(use, 'bind_material', 'technique_common'), 'instance_material');
      const uvSets = new Map(bindings.map((binding) => [binding.attributes.symbol, boundUvSet(binding, document)]));
      const still = getOrInsert(meshes, source, () => readMesh(source, uvSets, document, context));
      for (const { geometry } of still.parts) tally.add(geometry);
      const mesh = skin ? skinMesh(still, skin, jointsUnder(use), document) : still;
      const worldFromObject = skin ? mesh.geometryFromParts : multiply(worldFromNode, mesh.geometryFromParts);
      const targets = new Map(bindings.map(({ attributes }) => [attributes.symbol, attributes.target]));
      for (const { geometry, symbol } of mesh.parts) {
        const material = document.find('material', targets.get(symbol) ?? symbol);
        pending.push({ name: node.attributes.name ?? '', geometry, worldFromObject, source: material });
      }
    }
  }
  const loading = pending.map(async ({ source, ...instance }) => ({
    ...instance,
    material: materialFor(source && (await materialOf(source)), instance.geometry.colors),
  }));
  return Promise.all(loading);
}

/** A controller is a skin, a morph, or a skin over a morph. A morph shows its base shape. */
function findGeometry(
  use: XmlElement,
  document: ColladaDocument,
): Partial<Record<'geometry' | 'skin' | 'morph', XmlElement>> {
  if (use.name === 'instance_geometry') return { geometry: document.find('geometry', use.attributes.url) };
  const skin = descend(document.find('controller', use.attributes.url), 'skin');
  const inner = skin?.attributes.source ?? use.attributes.url;
  const morph = descend(document.find('controller', inner), 'morph');
  return { geometry: document.find('geometry', morph?.attributes.source ?? inner), skin, morph };
}

/** A joint's name is the `sid` of a node under one of the instance's skeletons, or else some node's `sid` or id. */
function jointFinders(document: ColladaDocument, nodes: PlacedNode[]): (use: XmlElement) => JointFinder {
  const worlds = new Map(nodes.map(({ node, worldFromNode }) => [node, worldFromNode]));
  const bySid = (list: XmlElement[]): Map<string | undefined, XmlElement> =>
    new Map(list.map((node) => [node.attributes.sid, node]));
  const subtree = (node: XmlElement): XmlElement[] => [node, ...childrenOf(node, 'node').flatMap(subtree)];
  const anywhere = bySid([...worlds.keys()]);
  return memoize((use) => {
    const skeleton = bySid(
      childrenOf(use, 'skeleton')
        .flatMap((root) => document.find('node', root.text) ?? [])
        .flatMap(subtree),
    );
    return (name) => {
      const node = skeleton.get(name) ?? anywhere.get(name) ?? document.find('node', name);
      return node && worlds.get(node);
    };
  });
}

function readLight(source: XmlElement, worldFromLight: Mat4): Light | undefined {
  const [kind] = descend(source, 'technique_common')?.children ?? [];
  const [red = 1, green = 1, blue = 1] = numbersOf(descend(kind, 'color'));
  const common = {
    name: source.attributes.name ?? '',
    worldFromLight,
    color: [red, green, blue] as const,
    intensity: 1,
  };
  if (kind?.name === 'point' || kind?.name === 'directional') return physicalLight({ ...common, type: kind.name });
  const outerAngle = radians(numberOf(descend(kind, 'falloff_angle')) ?? 180) / 2;
  return kind?.name === 'spot'
    ? physicalLight({ ...common, type: 'spot', innerAngle: 0.8 * outerAngle, outerAngle })
    : undefined;
}

function readCamera(source: XmlElement, worldFromCamera: Mat4): Camera | undefined {
  const [lens] = descend(source, 'optics', 'technique_common')?.children ?? [];
  const value = (name: string): number | undefined => numberOf(descend(lens, name));
  // Any two of width, height and aspect ratio may be given.
  const spread = (name: string): number => Math.tan(radians(value(name) ?? Number.NaN) / 2);
  const aspect =
    value('aspect_ratio') || spread('xfov') / spread('yfov') || Number(value('xmag')) / Number(value('ymag')) || 1;
  const common = { name: source.attributes.name ?? '', worldFromCamera };
  if (lens?.name === 'orthographic') {
    return { ...common, lens: orthographicLens(2 * (value('ymag') ?? (value('xmag') ?? 1) / aspect), aspect) };
  }
  const [across, down] = [value('xfov'), value('yfov')];
  const verticalFov = down ? radians(down) : across && 2 * Math.atan(Math.tan(radians(across) / 2) / aspect);
  return verticalFov ? { ...common, lens: perspectiveLens(verticalFov, aspect) } : undefined;
}
