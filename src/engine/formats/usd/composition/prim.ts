import { getOrInsert } from '../../../base/memoize.ts';
import {
  applyListEdits,
  isNumbers,
  type ListEdits,
  type Numbers,
  type PrimSpec,
  type PropertySpec,
  type Value,
} from '../layer.ts';
import { checkUsdLimit } from '../usd-limits.ts';
import type { Composer } from './composer.ts';
import type { LayerFile } from './layer-file.ts';
import { absolutePath } from './prim-path.ts';
import { type Site, stagePath, timeAt } from './site.ts';
import { type Retime, valueAt } from './time.ts';

interface Opinion {
  spec: PrimSpec;
  file: LayerFile;
  site: Site;
  retime?: Retime;
}

/** The strongest opinion of an attribute's value, and the file that holds it. */
export interface Authored {
  value: Value;
  typeName: string;
  file: LayerFile;
}

/** A prim of the composed stage. Children are composed when they are asked for. */
export class Prim {
  readonly path: string;
  readonly typeName: string;
  /** Strongest first. */
  readonly opinions: readonly Opinion[];
  readonly #depth: number;
  /** The stage's `startTimeCode`, at which it is shown. */
  readonly #time?: number;
  /** The tree that children descend from. */
  readonly #site: Site;
  /** Only children that were looked up by path are kept: a walk over the stage leaves nothing behind. */
  #found?: Map<string, Prim | undefined>;

  constructor(
    private readonly composer: Composer,
    sites: readonly Site[],
    readonly parent?: Prim,
  ) {
    this.path = sites[0].path;
    this.opinions = sites.flatMap((site) =>
      site.specs.map(({ spec, layer }) => ({ spec, file: layer.file, site, retime: layer.retime })),
    );
    this.typeName = this.opinions.find(({ spec }) => spec.typeName)?.spec.typeName ?? '';
    this.#site = this.metadata('instanceable') ? asInstance(sites[0]) : sites[0];
    const start = parent ? parent.#time : this.metadata('startTimeCode');
    this.#time = typeof start === 'number' ? start : undefined;
    this.#depth = parent ? parent.#depth + 1 : 0;
    checkUsdLimit('nesting', this.#depth);
  }

  get isShown(): boolean {
    return this.isDefined && this.token('visibility') !== 'invisible';
  }

  /** Whether it is neither a class nor only an override. Inheriting a class does not make it one. */
  get isDefined(): boolean {
    const defining = this.opinions.filter(({ spec }) => spec.specifier !== 'over');
    const own = defining.find(({ spec, site }) => spec.specifier === 'def' || site.origin?.arc.kind !== 'inherits');
    return own?.spec.specifier === 'def';
  }

  get isActive(): boolean {
    return this.metadata('active') !== 0;
  }

  *children(): Generator<Prim> {
    const names = new Set(this.opinions.toReversed().flatMap(({ spec }) => [...spec.children.keys()]));
    for (const name of names) {
      const child = this.#found?.get(name) ?? this.#compose(name);
      if (child) yield child;
    }
  }

  /** The active prim at a path of the stage. */
  find(path: string): Prim | undefined {
    if (this.parent) return this.parent.find(path);
    const names = path.split('/').slice(1);
    return names.reduce<Prim | undefined>((prim, name) => (prim ? prim.#lookUp(name) : undefined), this);
  }

  metadata(key: string): Value | undefined {
    return this.opinions.find(({ spec }) => spec.metadata.has(key))?.spec.metadata.get(key);
  }

  propertyNames(prefix: string): string[] {
    const names = new Set<string>();
    for (const { spec } of this.opinions) {
      for (const name of spec.properties.keys()) if (name.startsWith(prefix)) names.add(name);
    }
    return [...names].sort();
  }

  property(name: string): PropertySpec | undefined {
    return this.opinions.find(({ spec }) => spec.properties.has(name))?.spec.properties.get(name);
  }

  propertyMetadata(name: string, key: string): Value | undefined {
    for (const { spec } of this.opinions) {
      const value = spec.properties.get(name)?.metadata.get(key);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** From the strongest spec that has a default or time samples. */
  authored(name: string): Authored | undefined {
    for (const { spec, file, site, retime } of this.opinions) {
      const property = spec.properties.get(name);
      if (!property?.values.length) continue;
      const time = this.#time === undefined || !property.times ? undefined : timeAt(site, this.#time);
      const value = valueAt(property, time !== undefined && retime ? retime(time) : time);
      return value === null ? undefined : { value, typeName: property.typeName, file };
    }
    return undefined;
  }

  value(name: string): Value | undefined {
    return this.authored(name)?.value;
  }

  number(name: string): number | undefined {
    const value = this.value(name);
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  }

  numbers(name: string): Numbers | undefined {
    const value = this.value(name);
    return isNumbers(value) ? value : undefined;
  }

  token(name: string): string | undefined {
    const value = this.value(name);
    return typeof value === 'string' ? value : undefined;
  }

  /** A relationship's targets or an attribute's connections, as paths of the stage. */
  targets(name: string): string[] {
    const edits = this.opinions.flatMap(({ spec, site }): ListEdits<string>[] => {
      const written = spec.properties.get(name)?.targets;
      if (!written) return [];
      const onStage = (path: string): string[] | string => stagePath(absolutePath(path, site.path), site) ?? [];
      return [Object.fromEntries(Object.entries(written).map(([edit, paths]) => [edit, paths.flatMap(onStage)]))];
    });
    return applyListEdits(edits, String);
  }

  /** The first result of `read` on this prim or an ancestor. */
  inherited<T>(read: (prim: Prim) => T | undefined): T | undefined {
    return read(this) ?? this.parent?.inherited(read);
  }

  #lookUp(name: string): Prim | undefined {
    this.#found ??= new Map();
    return getOrInsert(this.#found, name, () => this.#compose(name));
  }

  #compose(name: string): Prim | undefined {
    const child = new Prim(this.composer, this.composer.child(this.#site, name), this);
    return child.opinions.length > 0 && child.isActive ? child : undefined;
  }
}

/**
 * Below an instance only its own arcs count: overrides from the layers that place it are ignored. A prim with no arc
 * of its own is no instance.
 */
function asInstance(site: Site): Site {
  const children = site.children.flatMap((child) => {
    if (child.origin?.arc.target === site.path) return [child];
    const inner = asInstance(child);
    return inner === child ? [] : [inner];
  });
  return children.length > 0 ? { ...site, specs: [], children } : site;
}
