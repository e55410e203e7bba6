import { NO_CLASSIC_TERMS } from '../../scene/classic-surface.ts';
import { lanes, vector } from '../../scene/graph-algebra.ts';
import type { Material } from '../../scene/material.ts';
import type { Mode, RayLimits } from '../../scene/shot.ts';
import { codeOf, type Heap, offsetOf, strideOf } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { RECORDS } from '../runtime/records.ts';
import { GraphCompiler } from './graph-compiler.ts';
import { materialForMode, packClassic, tracesMirror } from './pack-classic.ts';
import { isConstant } from './program-steps.ts';
import type { TextureStore } from './texture-store.ts';

export interface PackedMaterial {
  address: Address;
  registerCount: number;
  /** Opaque where the file says otherwise but nothing can show through. */
  alphaMode: Material['alphaMode'];
  needsRays: boolean;
}

export interface MaterialOptions {
  id: number;
  /** Render units in one of the scene's own. */
  renderScale: number;
  /** Whether polished metal is worth a BVH. */
  mayMirror: boolean;
  mode?: Mode;
  limits: RayLimits;
}

type Parameter = keyof typeof RECORDS.Surface;

const PARAMETERS = Object.keys(RECORDS.Surface) as Parameter[];
/** Keeps a channel that is absorbed completely from making a logarithm infinite. */
const DARKEST = 1e-4;

/** Up to here, one sharp ray passes for the whole reflection. */
const MIRROR_ROUGHNESS = 0.15;

interface Compiled {
  program: Address;
  registerCount: number;
  /** The lanes of each parameter that turned out constant. */
  constants: Partial<Record<Parameter, number[]>>;
}

function compileParameters(heap: Heap, textures: TextureStore, material: Material, parameters: Parameter[]): Compiled {
  const compiler = new GraphCompiler(heap, textures);
  const constants: Compiled['constants'] = {};
  const { anisotropy: brushed, thinFilm: film } = material;
  const inputs = {
    ...material,
    ...(material.classic?.terms ?? NO_CLASSIC_TERMS),
    anisotropy: brushed && vector(brushed.direction, lanes(brushed.direction, 'g'), brushed.along, brushed.across),
    thinFilm: film && vector(film.weight, film.thickness, film.ior),
  };
  for (const parameter of parameters) {
    const operand = compiler.compile(inputs[parameter] ?? [0, 0, 1]);
    const isVector = RECORDS.Surface[parameter] === 'vector';
    if (isConstant(operand)) constants[parameter] = [...heap.floats(operand, isVector ? 4 : 1)];
    else compiler.store(operand, offsetOf('Surface', parameter), isVector);
  }
  return { program: compiler.finish(), registerCount: compiler.registerCount, constants };
}

/** Rare parameters come last, so that other materials need not copy them for every point. */
function surfaceBytes({ classic, anisotropy, thinFilm }: Material): number {
  if (classic) return strideOf('Surface');
  return offsetOf('Surface', anisotropy || thinFilm ? 'phongColor' : 'anisotropy');
}

export function packMaterial(
  heap: Heap,
  textures: TextureStore,
  given: Material,
  { id, renderScale, mayMirror, mode, limits }: MaterialOptions,
): PackedMaterial {
  const material = materialForMode(given, mode, limits);
  const wanted = PARAMETERS.filter((parameter) => parameter !== 'opacity' || material.alphaMode !== 'opaque');
  const { program, registerCount, constants } = compileParameters(heap, textures, material, wanted);
  const mayBeSet = (parameter: Parameter): boolean =>
    constants[parameter]?.slice(0, 3).some((lane) => lane > 0) ?? true;
  const alphaMode = (constants.opacity?.[0] ?? 0) >= 1 ? 'opaque' : material.alphaMode;
  const transmits = (mayBeSet('transmission') || mayBeSet('transparency')) && !material.unlit;
  const isPolished =
    !material.anisotropy && (constants.metallic?.[0] ?? 0) > 0.5 && (constants.roughness?.[0] ?? 1) <= MIRROR_ROUGHNESS;
  const classic = {
    renderScale,
    limits,
    tracesMirror: tracesMirror(material, mode, limits),
    glows: mayBeSet('glowIntensity'),
  };
  // One ray stands for every reflecting lobe, so a rough one rules it out.
  const isClassicMirror = classic.tracesMirror && !mayBeSet('specular') && !mayBeSet('metallic');
  const mirrors = mayMirror && (isPolished || isClassicMirror) && !transmits && !material.unlit;
  const isGlass = (constants.transmission?.[0] ?? 0) > 0.5 && (constants.metallic?.[0] ?? 0) < 0.5;
  const depth = material.attenuationDistance * renderScale;
  const address = heap.record('Material', {
    extinction: material.attenuationColor.map((lane) => (depth > 0 ? -Math.log2(Math.max(DARKEST, lane)) / depth : 0)),
    constants: heap.record('Surface', constants as object),
    id,
    program,
    opacityProgram: alphaMode === 'opaque' ? 0 : compileParameters(heap, textures, material, ['opacity']).program,
    alphaMode: codeOf('AlphaMode', alphaMode),
    alphaCutoff: material.alphaCutoff,
    // glTF writes an infinite index as 0.
    ior: material.ior > 0 ? material.ior : 1000,
    hasNormalMap: material.normal !== undefined,
    isAnisotropic: material.anisotropy !== undefined,
    hasFilm: material.thinFilm !== undefined,
    surfaceBytes: surfaceBytes(material),
    hasSheen: mayBeSet('sheenColor'),
    transmits,
    clear: transmits && (isGlass || Math.max(...(constants.transparency?.slice(0, 3) ?? [0])) > 0.5),
    mirrors,
    thinWalled: material.thinWalled,
    unlit: material.unlit,
    classic: material.classic && packClassic(heap, textures, material.classic.settings, classic),
  });
  return { address, registerCount, alphaMode, needsRays: transmits || mirrors };
}
