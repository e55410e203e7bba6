import { CrateCursor, damagedCrate, row } from './crate-cursor.ts';
import { type CrateTables, openSection, type PathNode, readCrateTables, readRowCount } from './crate-tables.ts';
import { CrateValues, readHandle, type ValueHandle } from './crate-values.ts';
import { once, PrimSpec, type PropertySpec, stringsOf, type Value } from './layer.ts';

const SPEC_TYPE = { attribute: 1, prim: 6, root: 7, relationship: 8, variant: 10 } as const;
const SPECIFIERS = ['def', 'over', 'class'] as const;
const END_OF_FIELD_SET = -1;
/** Lists of names that the specs themselves repeat, and the order of properties. */
const UNUSED_FIELDS = new Set(['properties', 'variantChildren', 'variantSetChildren', 'custom', 'variability']);
/** Fields that the text format spells differently. */
const TEXT_NAMES = new Map([
  ['variantSelection', 'variants'],
  ['layerRelocates', 'relocates'],
]);

/** Equal fields are stored once, so a value that many specs share is also decoded once. */
interface Field {
  name: string;
  handle: ValueHandle;
  value: () => Value;
}

interface Spec {
  type: number;
  fields: Field[];
}

/** Parses USDC. The result is the layer's root, whose metadata is the layer's. Attribute values stay undecoded. */
export function parseCrateLayer(bytes: Buffer): PrimSpec {
  const tables = readCrateTables(bytes);
  const values = new CrateValues(tables);
  const specs = readSpecs(tables, readFields(tables, values));
  const prims = new Map<PathNode | undefined, PrimSpec>();
  let root: PrimSpec | undefined;
  // Parents come before their children.
  for (const path of tables.paths.values()) {
    const spec = specs.get(path.index);
    const parent = prims.get(path.parent);
    if (spec?.type === SPEC_TYPE.attribute || spec?.type === SPEC_TYPE.relationship) {
      parent?.properties.set(path.name, createProperty(spec, values));
    } else if (spec?.type === SPEC_TYPE.prim || spec?.type === SPEC_TYPE.variant || spec?.type === SPEC_TYPE.root) {
      const prim = createPrim(spec, values);
      prims.set(path, prim);
      const selection = /^\{([^=]*)=(.*)\}$/.exec(path.name);
      if (!path.parent) root = prim;
      else if (selection) parent?.addVariant(selection[1], selection[2], prim);
      else parent?.children.set(path.name, prim);
    }
  }
  if (!root) throw damagedCrate();
  for (const prim of prims.values()) orderChildren(prim);
  return root;
}

function readFields(tables: CrateTables, values: CrateValues): Field[] {
  const section = openSection(tables, 'FIELDS');
  const count = readRowCount(section);
  const names = section.integers(count);
  const handles = new CrateCursor(section.expand(count * 8));
  return Array.from(names, (name) => {
    const handle = readHandle(handles);
    return { name: row(tables.tokens, name), handle, value: once(() => values.value(handle)) };
  });
}

/** By path index. */
function readSpecs(tables: CrateTables, fields: Field[]): Map<number, Spec> {
  const setSection = openSection(tables, 'FIELDSETS');
  const fieldSets = setSection.integers(readRowCount(setSection));
  const section = openSection(tables, 'SPECS');
  const count = readRowCount(section);
  const [paths, sets, types] = [section.integers(count), section.integers(count), section.integers(count)];
  const specs = new Map<number, Spec>();
  for (let index = 0; index < count; index++) {
    const own: Field[] = [];
    for (let at = sets[index]; row(fieldSets, at) !== END_OF_FIELD_SET; at++) own.push(row(fields, fieldSets[at]));
    section.reserve(own.length * 16);
    specs.set(paths[index], { type: types[index], fields: own.filter(({ name }) => !UNUSED_FIELDS.has(name)) });
  }
  return specs;
}

function createPrim(spec: Spec, values: CrateValues): PrimSpec {
  const prim = new PrimSpec();
  for (const { name, handle, value } of spec.fields) {
    if (name === 'specifier') prim.specifier = row(SPECIFIERS, Number(value()));
    else if (name === 'typeName') prim.typeName = String(value());
    else if (name === 'references' || name === 'payload') prim[name] = values.arcEdits(handle);
    else if (name === 'inheritPaths') prim.inherits = values.pathEdits(handle);
    else if (name === 'specializes') prim.specializes = values.pathEdits(handle);
    else if (name === 'variantSetNames') prim.variantSets = values.stringEdits(handle);
    else prim.metadata.set(TEXT_NAMES.get(name) ?? name, value());
  }
  return prim;
}

function createProperty(spec: Spec, values: CrateValues): PropertySpec {
  const property: PropertySpec = { typeName: 'rel', metadata: new Map(), values: [] };
  for (const { name, handle, value } of spec.fields) {
    if (name === 'typeName') property.typeName = String(value());
    else if (name === 'default') property.values.unshift(value);
    else if (name === 'targetPaths' || name === 'connectionPaths') property.targets = values.pathEdits(handle);
    else if (name !== 'timeSamples') property.metadata.set(name, value());
    else {
      for (const sample of values.timeSamples(handle)) property.values.push(once(() => values.value(sample)));
      property.times = () => values.sampleTimes(handle);
    }
  }
  return property;
}

/** The table of paths is sorted; the order the artist gave is a field. */
function orderChildren({ children, metadata }: PrimSpec): void {
  for (const name of stringsOf(metadata.get('primChildren'))) {
    const child = children.get(name);
    if (child && children.delete(name)) children.set(name, child);
  }
  metadata.delete('primChildren');
}
