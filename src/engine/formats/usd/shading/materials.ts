import { messageOf, SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { getOrInsert } from '../../../base/memoize.ts';
import { createMaterial, type Material } from '../../../scene/material.ts';
import { attribute, swizzle } from '../../../scene/texture-graph.ts';
import type { LoadContext } from '../../load-context.ts';
import { listMaterialX, type OfferedMaterial } from '../../materialx/load-materialx.ts';
import { parseDefinitionName } from '../../materialx/shading-node.ts';
import { SURFACES } from '../../materialx/surfaces.ts';
import { translateMaterial } from '../../materialx/translate.ts';
import type { LayerFile } from '../composition/layer-file.ts';
import { MATERIALX_NAME } from '../composition/materialx-layer.ts';
import type { Prim } from '../composition/prim.ts';
import { findPrimvar, type PrimvarNames } from '../geometry/primvar.ts';
import { IdentityKeys } from '../identity-keys.ts';
import { ShaderNetwork, shaderId, sourceOf } from './shader-network.ts';

/** A material whose textures may still be loading, and the primvars that geometry must carry for it. */
export interface Look {
  /** Never rejects. */
  material: Promise<Material>;
  primvars: PrimvarNames;
}

/** Where a material has both, the MaterialX network is the look and the preview surface a stand-in for it. */
const SURFACE_OUTPUTS = ['outputs:mtlx:surface', 'outputs:surface'];
const DISPLAY_PRIMVARS: PrimvarNames = { uvSets: [], color: 'displayColor' };

const plainLook = (parameters: Partial<Material>): Look => ({
  material: Promise.resolve(createMaterial(parameters)),
  primvars: DISPLAY_PRIMVARS,
});

/** Translates each material once, however many instances hold a copy of it. */
export class Materials {
  readonly #keys = new IdentityKeys();
  readonly #keyOfPrim = new WeakMap<Prim, string>();
  readonly #looks = new Map<string, Look | undefined>();
  readonly #documents = new Map<string, OfferedMaterial[]>();
  readonly #grey = plainLook({});
  readonly #colored = plainLook({ baseColor: attribute('color') });
  readonly #translucent = plainLook({
    baseColor: attribute('color'),
    opacity: swizzle(attribute('color'), 'a'),
    alphaMode: 'blend',
  });

  constructor(private readonly context: LoadContext) {}

  /** The first of the bound materials that can be shown, else the geometry's display colour. */
  lookOf(geometry: Prim, bound: readonly string[]): Look {
    for (const path of bound) {
      const material = geometry.find(path);
      if (!material) this.context.warn(text.usd.missingMaterial(path));
      const look = material && this.#look(material, true);
      if (!look) continue;
      const { color } = look.primvars;
      const lacksColor = color !== undefined && !findPrimvar(geometry, color);
      return (lacksColor && this.#look(material, false)) || look;
    }
    if (findPrimvar(geometry, 'displayOpacity')?.values.some((opacity) => opacity < 1)) return this.#translucent;
    return findPrimvar(geometry, 'displayColor') ? this.#colored : this.#grey;
  }

  #look(material: Prim, hasColor: boolean): Look | undefined {
    const specs = getOrInsert(this.#keyOfPrim, material, () => this.#keys.of([...specsBelow(material)]));
    const key = `${hasColor} ${specs}`;
    return getOrInsert(this.#looks, key, () => this.#translate(material, hasColor));
  }

  #translate(material: Prim, hasColor: boolean): Look | undefined {
    const lost = (error: unknown): undefined => {
      this.context.warn(text.usd.leftOut(material.path, messageOf(error)));
    };
    try {
      const look = this.#fromNetwork(material, hasColor) ?? this.#fromDocument(material);
      if (look) return { ...look, material: look.material.catch((error) => lost(error) ?? createMaterial()) };
      const outputs = material.propertyNames('outputs:').filter((name) => name.endsWith(':surface'));
      const shaders = outputs.flatMap((output) => sourceOf(material, output).shader ?? []);
      this.context.warn(text.usd.unknownSurface(material.path, shaders.map(shaderId).join(', ')));
      return undefined;
    } catch (error) {
      return lost(error);
    }
  }

  #fromNetwork(material: Prim, hasColor: boolean): Look | undefined {
    const shader = SURFACE_OUTPUTS.flatMap((output) => sourceOf(material, output).shader ?? []).find(isKnownSurface);
    if (!shader) return undefined;
    const { shader: displacement } = sourceOf(material, 'outputs:mtlx:displacement');
    const { surface, primvars, files } = new ShaderNetwork(shader, hasColor, displacement);
    const path = shader.opinions[0].file.name;
    return { primvars, material: translateMaterial(material.path, surface, path, this.#readingFrom(files)) };
  }

  #fromDocument(material: Prim): Look | undefined {
    const source = material.authored(MATERIALX_NAME);
    if (!source) return undefined;
    const { name: path, isPackaged } = source.file;
    if (isPackaged) throw new SqError('bad-file', text.usd.packagedMaterialX(path));
    if (isOverridden(material)) this.context.warn(text.models.notDrawn(path, `over ${material.path}`));
    const offered = getOrInsert(this.#documents, path, () => listMaterialX(path, this.context));
    const found = offered.find(({ name }) => name === source.value);
    return found && { material: found.load(), primvars: DISPLAY_PRIMVARS };
  }

  /** A context that looks for each texture from the layer that names it, which may lie in a package. */
  #readingFrom(files: Map<string, LayerFile>): LoadContext {
    const { context } = this;
    return {
      ...context,
      texture: (source, role) =>
        ('from' in source && files.get(source.from)?.texture(source, role)) || context.texture(source, role),
      udimTiles: (source, role) => files.get(source.from)?.udimTiles(source, role) ?? context.udimTiles(source, role),
    };
  }
}

function isKnownSurface(shader: Prim): boolean {
  const { category } = parseDefinitionName(shaderId(shader));
  return SURFACES.has(category) || category === 'mix';
}

/** The layer that stands for a MaterialX document has no inputs, so any that are there come from USD. */
function isOverridden(prim: Prim): boolean {
  return prim.propertyNames('inputs:').some((name) => prim.authored(name)) || [...prim.children()].some(isOverridden);
}

function* specsBelow(prim: Prim): Generator<unknown> {
  for (const { spec } of prim.opinions) if (spec.properties.size > 0) yield spec;
  for (const child of prim.children()) yield* specsBelow(child);
}
