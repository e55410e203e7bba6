import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { getOrInsert } from '../../../base/memoize.ts';
import { type ArcTarget, applyListEdits, type ListEdits } from '../layer.ts';
import { checkUsdLimit } from '../usd-limits.ts';
import type { Layer, LayerLibrary, LayerStack } from './layer-library.ts';
import { absolutePath, isWithin, splitLastName } from './prim-path.ts';
import { attach, crossArc, descend, isEmpty, rootSite, type Site, strongestFirst } from './site.ts';
import { type Retime, retime } from './time.ts';

type ClassArc = 'inherits' | 'specializes';
type Anchored = ArcTarget & { layer: Layer };

/** Builds a prim's tree of sites from its parent's, by following the arcs that its specs hold. */
export class Composer {
  /** The trees of prims above the targets of arcs. `null` while one is being built, which shows a cycle. */
  readonly #ancestors = new Map<LayerStack, Map<string, Site | null>>();
  #steps = 0;
  #sitesOfPrim = 0;
  #depth = 0;

  constructor(
    private readonly library: LayerLibrary,
    private readonly warn: (message: string) => void,
  ) {}

  /** The sites of a child prim, strongest first. The first is the root of their tree. */
  child(parent: Site, name: string): Site[] {
    this.#sitesOfPrim = 0;
    return this.#compose(descend(parent, name));
  }

  #compose(root: Site): Site[] {
    this.#expand(root);
    const sites = this.#selectVariants(root);
    this.#spend(sites.length);
    return sites;
  }

  #spend(steps: number): void {
    this.#steps += steps;
    checkUsdLimit('compositionSteps', this.#steps);
  }

  /** Follows every arc but variants, which wait until all that could select them is known. */
  #expand(site: Site): void {
    if (site.expanded) return;
    site.expanded = true;
    const inherited = [...site.children];
    for (const kind of ['inherits', 'specializes'] as const) {
      const edits = site.specs.flatMap(({ spec }) => spec[kind] ?? []);
      for (const path of applyListEdits(edits, String)) this.#addClass(site, kind, absolutePath(path, site.path));
    }
    for (const kind of ['references', 'payload'] as const) {
      const edits = site.specs.flatMap(({ spec, layer }) => (spec[kind] ? anchor(spec[kind], layer) : []));
      for (const target of applyListEdits(edits, identify)) this.#addReference(site, kind, target);
    }
    for (const child of inherited) this.#expand(child);
  }

  #addReference(site: Site, kind: 'references' | 'payload', { asset, prim, shift, layer }: Anchored): void {
    const stack = asset ? this.library.stackAt(asset, layer) : site.stack;
    if (!stack) return;
    const path = prim ? absolutePath(prim, site.path) : defaultPrim(stack);
    const target = this.#target(site, stack, path);
    if (target && isEmpty(target)) this.warn(text.usd.missingPrim(path || 'defaultPrim', stack[0].file.name));
    else if (target) this.#graft(site, target, kind, retime(layer.root, stack[0].root, shift, layer.retime));
  }

  /** A class is also looked up in every layer stack that refers to this one, so that a shot can restyle an asset. */
  #addClass(site: Site, kind: ClassArc, path: string): void {
    const isThere = site.children.some((child) => child.origin?.arc.kind === kind && child.path === path);
    const target = isThere ? undefined : this.#target(site, site.stack, path);
    if (!target) return;
    // The outer class goes in first, so that it is stronger than the classes that this one goes on to name.
    const outer = outerClass(site, path);
    // A prim that only shares its name with the class is no cycle that the artist made.
    if (outer && !leadsBack(outer.site, outer.site.stack, outer.path)) this.#addClass(outer.site, kind, outer.path);
    if (!isEmpty(target)) this.#graft(site, target, kind);
  }

  #graft(site: Site, target: Site, kind: ClassArc | 'references' | 'payload', toOwnTime?: Retime): void {
    checkUsdLimit('opinions', ++this.#sitesOfPrim);
    attach(site, target, kind, 0, toOwnTime);
    this.#deeper(site.stack, () => this.#expand(target));
  }

  #deeper<T>(stack: LayerStack, follow: () => T): T {
    checkLimit('referenceDepth', ++this.#depth, stack[0].file.name);
    const result = follow();
    this.#depth--;
    return result;
  }

  /** The unexpanded tree for the far end of an arc, with what its ancestors bring. Warns of a cycle. */
  #target(from: Site, stack: LayerStack, path: string): Site | undefined {
    this.#spend(1);
    const [parentPath, name] = splitLastName(path);
    const parent = leadsBack(from, stack, path) ? null : this.#ancestor(stack, parentPath);
    if (parent) return descend(parent, name);
    this.warn(text.usd.cycle(path, stack[0].file.name));
    return undefined;
  }

  #ancestor(stack: LayerStack, path: string): Site | null {
    const trees = getOrInsert(this.#ancestors, stack, () => new Map());
    const names = path.split('/').slice(1);
    checkUsdLimit('nesting', names.length);
    let tree: Site | null = rootSite(stack);
    for (const name of names) {
      if (!tree) break;
      const above: Site = tree;
      const below = `${above.path}/${name}`;
      if (!trees.has(below)) {
        trees.set(below, null);
        const [composed] = this.#deeper(stack, () => this.#compose(descend(above, name)));
        trees.set(below, composed);
      }
      tree = trees.get(below) ?? null;
    }
    return tree;
  }

  /**
   * A variant may bring more arcs, variant sets and selections, so they are taken one at a time, strongest first.
   * A set that nothing selects waits for the others, and at last shows its first variant if the prim is bare.
   */
  #selectVariants(root: Site): Site[] {
    const done = new Map<Site, Set<string>>();
    const chosen = new Map<string, string>();
    for (;;) {
      const sites = strongestFirst(root);
      const open = sites.flatMap((site) => variantSets(site).filter(({ set }) => !done.get(site)?.has(set)));
      if (open.length === 0) return sites;
      this.#spend(sites.length + open.length);
      const selectionOf = (set: string): string | undefined => chosen.get(set) ?? authoredSelection(sites, set);
      const { site, set, rank } = open.find((entry) => selectionOf(entry.set) !== undefined) ?? open[0];
      done.set(site, (done.get(site) ?? new Set<string>()).add(set));
      const name = selectionOf(set) ?? firstVariantOfBarePrim(sites, site, set);
      if (name === undefined) continue;
      chosen.set(set, name);
      this.#addVariant(site, set, name, rank);
    }
  }

  #addVariant(site: Site, set: string, name: string, rank: number): void {
    const specs = site.specs.flatMap(({ layer, spec }) => {
      const variant = spec.variants?.get(set)?.get(name);
      return variant ? [{ layer, spec: variant }] : [];
    });
    if (specs.length === 0) return;
    checkUsdLimit('opinions', ++this.#sitesOfPrim);
    const variant: Site = { stack: site.stack, path: site.path, specs, children: [] };
    attach(site, variant, 'variant', rank);
    this.#expand(variant);
  }
}

function anchor(edits: ListEdits<ArcTarget>, layer: Layer): ListEdits<Anchored> {
  const entries = Object.entries(edits).map(([edit, targets]) => [edit, targets.map((to) => ({ ...to, layer }))]);
  return Object.fromEntries(entries);
}

/** Layers in different folders spell one file differently. */
function identify({ asset, prim, layer }: Anchored): string {
  return `${(asset && layer.file.resolve(asset)?.name) ?? asset}<${prim}>`;
}

/** Where a layer names no default prim, its first one is what was meant. */
function defaultPrim([{ root }]: LayerStack): string {
  const named = root.metadata.get('defaultPrim');
  const first = [...root.children].find(([, prim]) => prim.specifier !== 'class')?.[0];
  return absolutePath(typeof named === 'string' && named ? named : (first ?? ''), '');
}

/** Whether an arc would make a prim a part of itself, of its ancestor or of its descendant. */
function leadsBack(from: Site, stack: LayerStack, path: string): boolean {
  for (let site: Site | undefined = from; site; site = site.origin?.parent) {
    if (site.stack === stack && (isWithin(site.path, path) || isWithin(path, site.path))) return true;
  }
  return false;
}

/** The nearest site, beyond a reference or payload, at which the class at `path` is another prim than it is here. */
function outerClass({ origin, stack }: Site, path: string): { site: Site; path: string } | undefined {
  if (!origin) return undefined;
  const { parent, arc } = origin;
  const outerPath = arc.kind === 'references' || arc.kind === 'payload' ? (crossArc(path, arc) ?? path) : path;
  return parent.stack === stack && outerPath === path ? outerClass(parent, path) : { site: parent, path: outerPath };
}

function variantSets(site: Site): { site: Site; set: string; rank: number }[] {
  const edits = site.specs.flatMap(({ spec }) => spec.variantSets ?? []);
  return applyListEdits(edits, String).map((set, rank) => ({ site, set, rank }));
}

function authoredSelection(sites: Site[], set: string): string | undefined {
  for (const { specs } of sites) {
    for (const { spec } of specs) {
      const selections = spec.metadata.get('variants');
      const name = selections instanceof Map ? selections.get(set) : undefined;
      if (typeof name === 'string') return name;
    }
  }
  return undefined;
}

/** USD applies no variant then. But where the variants are all that a prim has, that would leave nothing to show. */
function firstVariantOfBarePrim(sites: Site[], site: Site, set: string): string | undefined {
  const hasContent = sites.some(({ specs }) =>
    specs.some(({ spec }) => spec.children.size > 0 || !['', 'Xform', 'Scope'].includes(spec.typeName)),
  );
  return hasContent ? undefined : site.specs.flatMap(({ spec }) => [...(spec.variants?.get(set)?.keys() ?? [])])[0];
}
