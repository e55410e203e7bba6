// Which material a prim wears.
import type { Prim } from '../composition/prim.ts';
import { splitLastName } from '../composition/prim-path.ts';

export interface Binding {
  /** Empty for all purposes. */
  purpose: string;
  material: string;
  overridesDescendants: boolean;
  appliesTo(path: string): boolean;
}

/** A material made for previews is the one most likely to be read in full. */
const PURPOSES = ['preview', '', 'full'];
const BINDING_NAME = /^material:binding(?::collection(?::(\w+))?:([^:]+)|:(\w+))?$/;

/** The bindings in force on a prim, strongest first, given those of its parent. */
export function bindingsOn(prim: Prim, inherited: readonly Binding[]): readonly Binding[] {
  const names = prim.propertyNames('material:binding');
  if (names.length === 0) return inherited;
  // On one prim, a collection is stronger than a direct binding.
  const own = names
    .sort((a, b) => Number(b.includes(':collection:')) - Number(a.includes(':collection:')))
    .flatMap((name) => readBinding(prim, name) ?? []);
  const overriding = inherited.filter((binding) => binding.overridesDescendants);
  return [...overriding, ...own, ...inherited.filter((binding) => !binding.overridesDescendants)];
}

export function bindingsAbove({ parent }: Prim): readonly Binding[] {
  return parent ? bindingsOn(parent, bindingsAbove(parent)) : [];
}

/** The path of the material that wins for each purpose, the best purpose first. */
export function boundMaterials(path: string, bindings: readonly Binding[]): string[] {
  return PURPOSES.flatMap(
    (purpose) => bindings.find((binding) => binding.purpose === purpose && binding.appliesTo(path))?.material ?? [],
  );
}

function readBinding(prim: Prim, name: string): Binding | undefined {
  const match = BINDING_NAME.exec(name);
  const targets = prim.targets(name);
  const material = targets.find((path) => !path.includes('.'));
  if (!match || material === undefined) return undefined;
  const [, collectionPurpose, collection, directPurpose] = match;
  return {
    purpose: collectionPurpose ?? directPurpose ?? '',
    material,
    overridesDescendants: prim.propertyMetadata(name, 'bindMaterialAs') === 'strongerThanDescendants',
    appliesTo: collection ? readCollection(prim, targets.find((path) => path.includes('.')) ?? '') : () => true,
  };
}

/** The nearest of a prim and its ancestors that the collection includes or excludes decides. */
function readCollection(from: Prim, path: string): Binding['appliesTo'] {
  const rules = new Map<string, 'subtree' | 'itself' | 'excluded'>();
  // The set grows as collections include others.
  const collections = new Set([path]);
  for (const collection of collections) {
    const [owner, name] = collection.split('.');
    const prim = from.find(owner);
    if (!prim) continue;
    const reach = prim.token(`${name}:expansionRule`) === 'explicitOnly' ? 'itself' : 'subtree';
    if (prim.number(`${name}:includeRoot`)) rules.set('', reach);
    for (const path of prim.targets(`${name}:includes`)) {
      if (path.includes('.collection:')) collections.add(path);
      else if (!rules.has(path)) rules.set(path, reach);
    }
    for (const path of prim.targets(`${name}:excludes`)) rules.set(path, 'excluded');
  }
  return (member) => {
    for (let path = member; ; [path] = splitLastName(path)) {
      const rule = rules.get(path);
      if (rule === 'subtree' || (rule === 'itself' && path === member)) return true;
      if (rule === 'excluded' || path === '') return false;
    }
  };
}
