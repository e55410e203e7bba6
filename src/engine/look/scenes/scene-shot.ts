// One frame of a scene file, as a shot.

import { distanceBetween } from '../../math/vector.ts';
import type { View } from '../../render/subject.ts';
import type { Effects, LineDrawing } from '../../scene/effects.ts';
import type { Instance } from '../../scene/scene.ts';
import type { Lighting, Shot } from '../../scene/shot.ts';
import type { CameraDefinition } from '../cameras/camera-schema.ts';
import { imagePlaneOf } from '../cameras/image-planes.ts';
import { cameraOf, depthOfFieldOf } from '../cameras/lens.ts';
import { glowOf, type Setting, settingOf } from '../environments/environments.ts';
import { isWritten } from '../files/place.ts';
import { type Lamp, lampOf } from '../lights/lights.ts';
import { STOCK_RIG } from '../lights/stock-rig.ts';
import type { LookContext } from '../look-context.ts';
import type { SceneMotion } from '../motion/scene-motion.ts';
import { overlaysOf, type SimulationOutput } from '../motion/simulator.ts';
import { type PlacedInstance, Placer } from '../objects/instances.ts';
import { isMapping } from '../values/mapped.ts';
import { QUICK } from './globals-schema.ts';
import { outlinesOf } from './outlines.ts';
import { objectsIn, surroundingsOf } from './scene-items.ts';
import type { SceneDefinition } from './scene-schema.ts';

const ANTI_ALIASING = ['aaMin', 'aaMax', 'aaThreshold', 'jitter'] as const;
const PATH_TRACING = ['samples', 'bounces', 'noiseThreshold', 'fireflyLimit'] as const;
const LINE_OVERRIDES = ['lineColor', 'useFillColor', 'fillColor', 'uPatchLines', 'vPatchLines'] as const;

export class SceneShot {
  readonly #context: LookContext;
  /** Absent in other modes. */
  readonly #quick: SceneDefinition['render']['quick'];
  #lamps: Lamp[] = [];
  #placed: PlacedInstance[] = [];

  constructor(
    private readonly scene: SceneDefinition,
    private readonly camera: CameraDefinition | undefined,
    private readonly view: View,
    context: Omit<LookContext, 'surroundings' | 'hasTextures'>,
    private readonly motion: SceneMotion,
  ) {
    this.#context = {
      ...context,
      hasTextures: scene.render.textures,
      surroundings: surroundingsOf(scene, camera, view.aspect),
    };
    this.#quick = view.mode === 'quick' || view.mode === 'sketch' ? (scene.render.quick ?? QUICK.parse({})) : undefined;
  }

  async build(): Promise<Shot> {
    const { scene, camera, view } = this;
    const { objects = [], lights = [], environment, render } = scene;
    const { aaMin, aaMax, aaThreshold, jitter, maxReflections, maxRefractions, maxShadowLevels } = render;
    this.#lamps = await Promise.all(lights.map((light) => lampOf(light, this.#context)));
    if (this.#quick?.shadowPass === false) for (const { light } of this.#lamps) if (light) light.shadows = false;
    const setting = environment && (await settingOf(environment, this.#context));
    const placer = this.#placer();
    const { placed, outputs } = await this.#moved(await placer.place(objects), this.#context.frame);
    this.#placed = placed;
    const instances = this.#shown(this.#placed);
    const isInStudio = !scene.lights && !setting;
    const lighting: Lighting = setting?.lighting ?? { type: isInStudio ? 'studio' : 'own' };
    const needsRig = !scene.lights && setting?.lighting.surroundingsLight === 0;
    const atmosphere =
      setting && this.#quick?.background === false
        ? { ...setting.atmosphere, background: undefined }
        : setting?.atmosphere;
    const lit = needsRig ? STOCK_RIG : this.#lamps.flatMap(({ light }) => light ?? []);
    return {
      scene: { instances, lights: [], cameras: [], up: 'y' },
      lighting,
      lights: lit,
      atmosphere,
      camera: camera && cameraOf(camera, view.aspect, view.eye),
      pivot: camera?.lookAt,
      ground: isInStudio && !objects.some(({ type }) => type === 'plane' || type === 'disk') ? 'shadow' : 'none',
      shadingFrequency: this.#quick?.shadingFrequency,
      antiAliasing: ANTI_ALIASING.some((field) => isWritten(render, field))
        ? { aaMin, aaMax, aaThreshold, jitter }
        : undefined,
      rayLimits: { maxReflections, maxRefractions, maxShadowLevels },
      pathTracing: Object.fromEntries(
        PATH_TRACING.filter((field) => isWritten(render, field)).map((field) => [field, render[field]]),
      ),
      effects: {
        ...(await this.#effects(instances, setting, outputs)),
        overlaysShade: lit.some(({ shadows }) => shadows) && outputs.some(({ grooms }) => grooms),
        overlays: overlaysOf(outputs, scene.lights ? lit : STOCK_RIG),
      },
      lines: { ...this.#lines(), shaders: placer.lines },
    };
  }

  /** For motion blur, after `build`: the objects as they are in `then`, under this frame's lights. */
  async instancesMovedTo(then: SceneDefinition, frame: number): Promise<Instance[]> {
    const { placed: moved } = await this.#moved(await this.#placer().place(then.objects ?? []), frame);
    return this.#shown([
      ...moved.filter((each) => each.motionBlurred),
      ...this.#placed.filter((each) => !each.motionBlurred),
    ]);
  }

  async #moved(
    objects: PlacedInstance[],
    frame: number,
  ): Promise<{ placed: PlacedInstance[]; outputs: SimulationOutput[] }> {
    const outputs = await this.motion.simulate(frame);
    const moved = await this.motion.moved(objects, frame);
    return { placed: [...moved, ...outputs.flatMap(({ instances = [] }) => instances)], outputs };
  }

  #placer(): Placer {
    const tolerance = this.scene.render.meshTolerance;
    return new Placer(this.#context, this.#lamps, { tolerance, needsVertices: this.#quick && 'some' });
  }

  #shown(placed: readonly PlacedInstance[]): Instance[] {
    const facets = this.#quick?.flatShading && { smoothShading: false };
    return placed
      .filter(({ visible, castShadows = true }) => visible || (castShadows && this.scene.render.invisibleCastShadows))
      .map((instance) =>
        instance.visible && !facets ? instance : { ...instance, ...facets, shadowOnly: !instance.visible },
      );
  }

  async #effects(
    instances: readonly Instance[],
    setting: Setting | undefined,
    outputs: readonly SimulationOutput[],
  ): Promise<Effects> {
    const { scene, camera } = this;
    const { postFilter, composite, coverageThreshold, toneMap, gamma } = scene.render;
    const distance = camera ? distanceBetween(camera.position, camera.lookAt) : 0;
    const planes = camera?.imagePlanes?.map((plane) => imagePlaneOf(plane, distance, this.#context.files));
    const outlines = scene.outlines?.map((each) =>
      outlinesOf(each, this.#placed, objectsIn(scene.objects ?? []), this.#context),
    );
    const [imagePlanes, toon] = await Promise.all([planes && Promise.all(planes), outlines && Promise.all(outlines)]);
    const hasGlows = this.#quick?.glowPass !== false;
    return {
      ...setting?.effects,
      glow: hasGlows
        ? glowOf(
            instances,
            setting,
            outputs.some(({ glows }) => glows),
          )
        : undefined,
      lights: hasGlows ? this.#lamps.flatMap(({ visible }) => visible ?? []) : undefined,
      depthOfField: camera && depthOfFieldOf(camera),
      composite: composite ? { coverageThreshold } : undefined,
      outlines: toon,
      imagePlanes,
      postFilter,
      toneMap: toneMap ?? (this.#isClassic(instances) ? 'none' : 'neutral'),
      gamma,
    };
  }

  /** Classic shaders and lights are set in the values that are to be shown, and physical ones are not. */
  #isClassic(instances: readonly Instance[]): boolean {
    const { lights, environment } = this.scene;
    const hasLight = environment ? environment.illumination === 0 : lights !== undefined;
    return hasLight && instances.every(({ material }) => material.classic && material.specular === 0);
  }

  #lines(): Omit<LineDrawing, 'mode'> {
    const { environment, render } = this.scene;
    const { lines } = render;
    const color = environment?.color;
    return {
      thick: lines?.thick ?? false,
      background: isMapping(color) ? [0, 0, 0] : color,
      override: lines && LINE_OVERRIDES.some((field) => isWritten(lines, field)) ? lines : undefined,
    };
  }
}
