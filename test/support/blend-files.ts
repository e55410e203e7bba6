// Small .blend files in any of the format's forms. They have a few of Blender's structures, with a few of their fields.

/** Each is `type declaration`, as in C. */
const STRUCTS = {
  Link: ['Link *next', 'Link *prev'],
  ListBase: ['void *first', 'void *last'],
  ID: ['void *next', 'void *prev', 'Library *lib', 'AssetMetaData *asset_data', 'char name[66]'],
  AssetMetaData: ['char *description', 'ListBase tags'],
  AssetTag: ['AssetTag *next', 'AssetTag *prev', 'char name[64]'],
  Library: ['ID id', 'char name[1024]', 'void *packedfile', 'Library *archive_parent_library'],
  Image: ['ID id', 'char name[1024]', 'short source', 'ListBase packedfiles'],
  Material: ['ID id', 'ListBase nodes'],
  bNode: ['bNode *next', 'bNode *prev', 'ID *id'],
  bScreen: ['ID id', 'Image *image'],
  MVert: ['float co[3]', 'short no[3]', 'char flag', 'int8_t weight'],
  Mesh: ['ID id', 'MVert *mvert', 'float *weights', 'Material **mat', 'int totvert', 'short totcol'],
  Object: ['ID id', 'void *data', 'void *dup_group', 'short type', 'float loc[3]', 'ListBase modifiers'],
  ModifierData: ['ModifierData *next', 'ModifierData *prev', 'int mode'],
  NodesModifierBake: ['int id', 'int flag', 'char *directory', 'void *packed', 'int64_t bake_size'],
  NodesModifierData: ['ModifierData modifier', 'char *simulation_bake_directory', 'NodesModifierBake *bakes'],
};
const NUMBERS = { char: 'Uint8', int8_t: 'Int8', short: 'Int16', int: 'Int32', float: 'Float32', int64_t: 'BigInt64' };
const SIZES = { char: 1, int8_t: 1, short: 2, int: 4, float: 4, int64_t: 8, void: 0 };

export const FORMS = {
  '64-bit': { header: 'BLENDER-v304', pointer: 8, little: true },
  '32-bit': { header: 'BLENDER_v263', pointer: 4, little: true },
  '64-bit big-endian': { header: 'BLENDER-V279', pointer: 8, little: false },
  '32-bit big-endian': { header: 'BLENDER_V260', pointer: 4, little: false },
  'Blender 5': { header: 'BLENDER17-01v0500', pointer: 8, little: true },
};

/** A data-block such as `OBCube`, or with the type `ID`, the stand-in for a linked one. */
export function dataBlock(type, name, address, fields = {}) {
  if (type === 'ID') return { code: 'ID', type, address, items: [{ name, ...fields }] };
  return { code: name.slice(0, 2), type, address, items: [{ ...fields, id: { name, ...fields.id } }] };
}

/** What belongs to the data-block before it: structures, or with the type `char`, `float` or `void *`, plain values. */
export const part = (type, address, ...items) => ({ code: 'DATA', type, address, items });

export const image = (name, address, path, fields) =>
  dataBlock('Image', `IM${name}`, address, { name: path, source: 1, ...fields });

/** A material whose nodes point at these addresses. */
export function material(name, address, ...images) {
  const nodes = images.map((id, at) => part('bNode', 900 + at, { id, next: at + 1 < images.length ? 901 + at : 0 }));
  return [dataBlock('Material', `MA${name}`, address, { nodes: { first: images.length > 0 ? 900 : 0 } }), ...nodes];
}

/** A file that links the object `Chair` from each of these paths. */
export const linkingBlend = (...paths) =>
  blendFile(
    paths.flatMap((name, at) => [
      dataBlock('Library', `LIlibrary${at}`, 10 + at, { name }),
      dataBlock('ID', 'OBChair', 100 + at, { lib: 10 + at }),
    ]),
  );

/** A block may also be `{ code, address, bytes }`. */
export function blendFile(blocks, { header, pointer, little } = FORMS['64-bit']) {
  const number = (kind, value) => {
    const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(kind)) / 8));
    view[`set${kind}`](0, kind.startsWith('Big') ? BigInt(value) : value, little);
    return Buffer.from(view.buffer);
  };
  const address = (value) => number(pointer === 8 ? 'BigUint64' : 'Uint32', value);

  function encode(type, value) {
    if (type === 'void *') return address(value ?? 0);
    if (typeof value === 'string') return Buffer.from(`${value}\0`);
    if (NUMBERS[type]) return number(NUMBERS[type], value ?? 0);
    const fields = STRUCTS[type].map((field) => {
      const [, own, stars, name, count] = /(\w+) (\**)(\w+)(?:\[(\d+)\])?/.exec(field);
      if (!count) return encode(stars ? 'void *' : own, value?.[name]);
      const items = [value?.[name] ?? []].flat().map((item) => encode(own, item));
      return Buffer.concat([...items, Buffer.of(0)], SIZES[own] * count);
    });
    return Buffer.concat(fields);
  }

  function block({ code, type, address: at = 0, items = [], bytes }) {
    const body = bytes ?? Buffer.concat(items.map((item) => encode(type, item)));
    const index = number('Int32', Math.max(0, Object.keys(STRUCTS).indexOf(type)));
    const letters = Buffer.from(code.padEnd(4, '\0'));
    const head = header.includes('17')
      ? [index, address(at), number('BigInt64', body.length), number('BigInt64', items.length)]
      : [number('Int32', body.length), address(at), index, number('Int32', items.length)];
    return Buffer.concat([letters, ...head, body]);
  }

  const short = (value) => number('Uint16', value);
  const table = (tag, items, counted = true) => {
    const bytes = Buffer.concat([Buffer.from(tag), counted ? number('Int32', items.length) : Buffer.of(), ...items]);
    return Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  };
  const types = [...Object.keys(SIZES), ...Object.keys(STRUCTS)];
  const names = [...new Set(Object.values(STRUCTS).flatMap((fields) => fields.map((field) => field.split(' ')[1])))];
  const layouts = Object.entries(STRUCTS).map(([type, fields]) => {
    const pairs = fields
      .map((field) => field.split(' '))
      .flatMap(([own, name]) => [types.indexOf(own), names.indexOf(name)]);
    return Buffer.concat([types.indexOf(type), fields.length, ...pairs].map(short));
  });
  const sdna = Buffer.concat([
    Buffer.from('SDNA'),
    table(
      'NAME',
      names.map((name) => encode('char', name)),
    ),
    table(
      'TYPE',
      types.map((name) => encode('char', name)),
    ),
    table(
      'TLEN',
      types.map((type) => short(SIZES[type] ?? encode(type).length)),
      false,
    ),
    table('STRC', layouts),
  ]);
  return Buffer.concat([
    Buffer.from(header),
    ...[...blocks, { code: 'DNA1', bytes: sdna }, { code: 'ENDB' }].map(block),
  ]);
}

/** Zstd frames of `step` bytes that store them as they are, and a frame to skip, as Blender's table of frames is. */
export function zstdFrames(bytes, step, { statesSize = true } = {}) {
  const frames = [];
  for (let at = 0; at < bytes.length; at += step) {
    const content = bytes.subarray(at, at + step);
    const header = Buffer.from(statesSize ? '28b52ffda000000000000000' : '28b52ffd0050000000', 'hex');
    if (statesSize) header.writeUInt32LE(content.length, 5);
    header.writeUIntLE((content.length << 3) | 1, header.length - 3, 3);
    frames.push(header, content);
  }
  return Buffer.concat([...frames, Buffer.from('5e2a4d180400000000000000', 'hex')]);
}
