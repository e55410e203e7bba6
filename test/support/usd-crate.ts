import { storeLz4 } from '../../src/engine/formats/usd/lz4.ts';

const int32s = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
const int64s = (...numbers) => Buffer.from(BigInt64Array.from(numbers, BigInt).buffer);
const counted = (items) => Buffer.concat([int64s(items.length), ...items]);

function packed(bytes) {
  const block = storeLz4(bytes);
  return Buffer.concat([int64s(block.length + 1), Buffer.of(0), block]);
}

/** Every difference takes all four bytes. */
function packedIntegers(numbers) {
  const differences = numbers.map((number, index) => number - (numbers[index - 1] ?? 0));
  return packed(Buffer.concat([int32s(0), Buffer.alloc(Math.ceil(numbers.length / 4), 255), int32s(...differences)]));
}

const rowOf = (table, item) => (table.includes(item) ? table.indexOf(item) : table.push(item) - 1);
const stepsOf = (path) => path.match(/\{[^}]*\}|\.?[^/.{]+/g) ?? [];

function specType(path) {
  if (path === '/') return 7;
  if (path.endsWith('}')) return path.endsWith('=}') ? 11 : 10;
  return path.includes('.') ? 1 : 6;
}

/**
 * A binary layer with composition arcs. `describe` is given a maker for each type of value, and returns the fields of
 * each spec by path, with the root first and every path followed by those below it.
 */
export function crateLayer(describe) {
  const [tokens, strings, chunks] = [[';-)'], [], [Buffer.alloc(88)]];
  const size = () => Buffer.concat(chunks).length;
  const token = (text) => rowOf(tokens, text);
  const string = (text) => int32s(rowOf(strings, token(text)));
  const path = (text) => int32s(text ? paths.indexOf(text) : paths.length);
  const handle = (type, flags, payload) => Buffer.concat([int32s(payload), Buffer.of(0, 0, type, flags)]);
  const inline = (type, payload) => () => handle(type, 0x40, payload);
  const stored = (type, content) => () => {
    const start = size();
    chunks.push(content());
    return handle(type, 0, start);
  };
  const prepended = (type, items) => stored(type, () => Buffer.concat([Buffer.of(32), counted([items()])]));
  const arc = (asset, prim) => Buffer.concat([string(asset), path(prim), Buffer.from(Float64Array.of(0, 1).buffer)]);

  const specs = describe({
    def: inline(42, 0),
    klass: inline(42, 2),
    token: (text) => inline(11, token(text)),
    asset: (text) => inline(12, token(text)),
    double: (number) => inline(9, new Int32Array(Float32Array.of(number).buffer)[0]),
    names: (...names) => stored(41, () => counted(names.map((name) => int32s(token(name))))),
    strings: (...texts) => stored(50, () => counted(texts.map(string))),
    selection: (set, name) => stored(45, () => counted([Buffer.concat([string(set), string(name)])])),
    prependString: (text) => prepended(33, () => string(text)),
    prependPath: (prim) => prepended(34, () => path(prim)),
    prependReference: (asset, prim) => prepended(35, () => Buffer.concat([arc(asset, prim), int64s(0)])),
    prependPayload: (asset, prim) => prepended(55, () => arc(asset, prim)),
  });
  const paths = Object.keys(specs);

  const [names, handles, fieldSets] = [[], [], []];
  const firstFields = paths.map((at) => {
    const first = fieldSets.length;
    for (const [name, value] of Object.entries(specs[at])) {
      fieldSets.push(names.push(token(name)) - 1);
      handles.push(value());
    }
    fieldSets.push(-1);
    return first;
  });

  const depths = paths.map((at) => stepsOf(at).length);
  const jumps = depths.map((depth, at) => {
    const next = depths.findIndex((other, index) => index > at && other <= depth);
    const [hasChild, hasSibling] = [depths[at + 1] > depth, depths[next] === depth];
    if (hasSibling) return hasChild ? next - at : 0;
    return hasChild ? -1 : -2;
  });
  const elements = paths
    .map((at) => stepsOf(at).at(-1) ?? '')
    .map((step) => (step.startsWith('.') ? -token(step.slice(1)) : token(step)));

  const joined = Buffer.from(tokens.map((text) => `${text}\0`).join(''));
  const sections = {
    TOKENS: [int64s(tokens.length, joined.length), packed(joined)],
    STRINGS: [int64s(strings.length), int32s(...strings)],
    FIELDS: [int64s(names.length), packedIntegers(names), packed(Buffer.concat(handles))],
    FIELDSETS: [int64s(fieldSets.length), packedIntegers(fieldSets)],
    PATHS: [int64s(paths.length + 1, paths.length), ...[[...paths.keys()], elements, jumps].map(packedIntegers)],
    SPECS: [int64s(paths.length), ...[[...paths.keys()], firstFields, paths.map(specType)].map(packedIntegers)],
  };
  const contents = Object.entries(sections).map(([name, parts]) => {
    const start = size();
    chunks.push(...parts);
    return Buffer.concat([Buffer.from(name.padEnd(16, '\0')), int64s(start, size() - start)]);
  });
  Buffer.concat([Buffer.from('PXR-USDC'), Buffer.of(0, 8, 0, 0, 0, 0, 0, 0), int64s(size())]).copy(chunks[0]);
  return Buffer.concat([...chunks, counted(contents)]);
}

/** One of every arc. On `/Shot`, `radius` comes from the variant "big" and `height` from the class. */
export const layerWithArcs = () =>
  crateLayer((v) => ({
    '/': { subLayers: v.strings('./set.usda'), primChildren: v.names('Shot', 'Style') },
    '/Shot': {
      specifier: v.def,
      typeName: v.token('Cylinder'),
      references: v.prependReference('./prop.usda', '/Shot'),
      payload: v.prependPayload('./heavy.usda', ''),
      inheritPaths: v.prependPath('/Style'),
      variantSetNames: v.prependString('size'),
      variantSelection: v.selection('size', 'big'),
      variantSetChildren: v.names('size'),
    },
    '/Shot{size=}': { variantChildren: v.names('small', 'big') },
    '/Shot{size=small}': { properties: v.names('card') },
    '/Shot{size=small}.card': { typeName: v.token('asset'), default: v.asset('cards/small.png') },
    '/Shot{size=big}': { properties: v.names('radius') },
    '/Shot{size=big}.radius': { typeName: v.token('double'), default: v.double(3) },
    '/Style': { specifier: v.klass, properties: v.names('height') },
    '/Style.height': { typeName: v.token('double'), default: v.double(10) },
  }));
