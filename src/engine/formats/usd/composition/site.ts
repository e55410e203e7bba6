import type { PrimSpec } from '../layer.ts';
import type { Layer, LayerStack } from './layer-library.ts';
import { isWithin } from './prim-path.ts';
import type { Retime } from './time.ts';

/** The kinds of composition arc, strongest first. */
const ARC_KINDS = ['inherits', 'variant', 'references', 'payload', 'specializes'] as const;

interface Arc {
  kind: (typeof ARC_KINDS)[number];
  /** The arc makes the prim at `source` a part of the prim at `target`. */
  source: string;
  target: string;
  /** Among arcs of one kind on one prim, lower is stronger. Equals keep the order they were added in. */
  rank: number;
  retime?: Retime;
}

/** A path in a layer stack that has a say about a prim. A prim's sites form a tree, joined by arcs. */
export interface Site {
  stack: LayerStack;
  path: string;
  /** Strongest first. */
  specs: { layer: Layer; spec: PrimSpec }[];
  /** Strongest first. */
  children: Site[];
  origin?: { parent: Site; arc: Arc };
  /** Whether the arcs that `specs` hold have been followed. */
  expanded?: boolean;
}

export function rootSite(stack: LayerStack): Site {
  return { stack, path: '', specs: stack.map((layer) => ({ layer, spec: layer.root })), children: [] };
}

/** The same tree one name further down, without the branches that say nothing there. */
export function descend(site: Site, name: string): Site {
  const below: Site = { stack: site.stack, path: `${site.path}/${name}`, specs: [], children: [] };
  for (const { layer, spec } of site.specs) {
    const child = spec.children.get(name);
    if (child) below.specs.push({ layer, spec: child });
  }
  for (const child of site.children) {
    const branch = descend(child, name);
    if (isEmpty(branch) || !child.origin) continue;
    branch.origin = { parent: below, arc: child.origin.arc };
    below.children.push(branch);
  }
  return below;
}

export function isEmpty(site: Site): boolean {
  return site.specs.length === 0 && site.children.length === 0;
}

export function attach(parent: Site, child: Site, kind: Arc['kind'], rank = 0, retime?: Retime): void {
  const arc: Arc = { kind, source: child.path, target: parent.path, rank, retime };
  child.origin = { parent, arc };
  const stronger = parent.children.findLastIndex(({ origin }) => origin && compareArcs(origin.arc, arc) <= 0);
  parent.children.splice(stronger + 1, 0, child);
}

/** An arc on the prim itself is stronger than one of its kind on an ancestor. */
function compareArcs(a: Arc, b: Arc): number {
  return ARC_KINDS.indexOf(a.kind) - ARC_KINDS.indexOf(b.kind) || b.target.length - a.target.length || a.rank - b.rank;
}

/** Depth first, except that what a prim specializes is weaker than everything else, wherever the arc stands. */
export function strongestFirst(root: Site): Site[] {
  if (root.children.length === 0) return [root];
  const sites: Site[] = [];
  const postponed = [{ site: root, depth: 0 }];
  const visit = (site: Site, depth: number): void => {
    sites.push(site);
    for (const child of site.children) {
      if (child.origin?.arc.kind === 'specializes') postponed.push({ site: child, depth: depth + 1 });
      else visit(child, depth + 1);
    }
  };
  for (let next = postponed.shift(); next; next = postponed.shift()) {
    visit(next.site, next.depth);
    postponed.sort((a, b) => a.depth - b.depth);
  }
  return sites;
}

/** The name of a path on the other side of an arc, or `undefined` when the arc does not carry it. */
export function crossArc(path: string, arc: Arc): string | undefined {
  return isWithin(path, arc.source) ? arc.target + path.slice(arc.source.length) : undefined;
}

/** What the stage calls a path that is written at a site. A reference to another file hides all but its target. */
export function stagePath(path: string, site: Site): string | undefined {
  if (!site.origin) return path;
  const { parent, arc } = site.origin;
  const outer = crossArc(path, arc) ?? (parent.stack === site.stack ? path : undefined);
  return outer === undefined ? undefined : stagePath(outer, parent);
}

/** What time it is in a site's layer stack at a time of the stage. */
export function timeAt({ origin }: Site, time: number): number {
  if (!origin) return time;
  const outer = timeAt(origin.parent, time);
  return origin.arc.retime?.(outer) ?? outer;
}
