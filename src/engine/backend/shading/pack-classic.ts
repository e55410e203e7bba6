// What the mode and the ray limits leave of a material, and the record of its classic settings.

import type { ClassicSettings } from '../../scene/classic-surface.ts';
import { apply, isNode, multiply, oneMinus } from '../../scene/graph-algebra.ts';
import type { Material } from '../../scene/material.ts';
import type { Mode, RayLimits } from '../../scene/shot.ts';
import type { Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { TextureStore } from './texture-store.ts';

/** Mirrors fainter than this, head on, are not worth a turntable's rays. */
const FAINT_MIRROR = 0.5;

/** Nothing mirrors or is transparent, except that a transparency map fades the whole surface. */
function forQuick(material: Material): Material {
  const { classic, alphaMode, opacity } = material;
  if (!classic) return { ...material, transmission: 0 };
  const { transparency } = classic.terms;
  const plain = {
    ...material,
    transmission: 0,
    classic: { ...classic, terms: { ...classic.terms, transparency: 0, mirrorColor: 0 } },
  };
  if (!isNode(transparency)) return plain;
  const cover = oneMinus(apply('dot', transparency, 1 / 3));
  return { ...plain, alphaMode: 'blend', opacity: alphaMode === 'opaque' ? cover : multiply(opacity, cover) };
}

export function materialForMode(material: Material, mode: Mode | undefined, limits: RayLimits): Material {
  if (mode === 'quick') return forQuick(material);
  if (!material.classic || material.transmission !== 0) return material;
  const refracts = mode !== 'raycast' && Math.min(material.classic.settings.refractLimit, limits.maxRefractions) > 0;
  return { ...material, thinWalled: material.thinWalled || !refracts || material.ior === 1 };
}

export function tracesMirror({ classic }: Material, mode: Mode | undefined, limits: RayLimits): boolean {
  if (!classic || classic.terms.mirrorColor === 0 || mode === 'quick' || mode === 'raycast') return false;
  const { useReflectionMap, reflectBackground, reflectLimit, useBackColor } = classic.settings;
  if (useReflectionMap || reflectBackground || Math.min(reflectLimit, limits.maxReflections) === 0) return false;
  return mode === 'raytrace' || useBackColor || classic.polish > FAINT_MIRROR;
}

export function packClassic(
  heap: Heap,
  textures: TextureStore,
  settings: ClassicSettings,
  options: { renderScale: number; limits: RayLimits; tracesMirror: boolean; glows: boolean },
): Address {
  const { renderScale, limits } = options;
  const { reflection, shadingMap } = settings;
  return heap.record('Classic', {
    reflection:
      reflection && !settings.reflectBackground && textures.sampler({ image: reflection, wrap: ['repeat', 'clamp'] }),
    shadingMap: shadingMap && textures.sampler({ image: shadingMap, wrap: ['repeat', 'clamp'] }),
    tracesMirror: options.tracesMirror,
    glows: options.glows,
    useBackColor: settings.useBackColor,
    translucenceDepth: settings.translucenceDepth * renderScale,
    opacityDepth: settings.opacityDepth * renderScale,
    transparencyDepth: settings.transparencyDepth * renderScale,
    reflectLimit: Math.min(settings.reflectLimit, limits.maxReflections),
    refractLimit: Math.min(settings.refractLimit, limits.maxRefractions),
    shadowLimit: Math.min(settings.shadowLimit, limits.maxShadowLevels),
    refractionJitter: settings.refractionJitter,
    refractionSamples: settings.refractionSamples,
    surfaceWidth: settings.surfaceWidth * renderScale,
    chromaticAberration: settings.chromaticAberration,
  });
}
