// Writers of small model files in each format.
import { deflateSync } from 'node:zlib';
import { packed, TRIANGLE, zipFile } from './models.ts';

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};
const pad = (bytes, filler = 0) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
export const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

/** `describe` is given functions that store an array or an image and return its index, and returns the rest of the JSON. */
export function gltfParts(describe) {
  const [chunks, bufferViews, accessors] = [[], [], []];
  const view = (bytes, more = {}) => {
    const byteOffset = Buffer.concat(chunks).length;
    chunks.push(pad(bytesOf(bytes)));
    return bufferViews.push({ buffer: 0, byteOffset, byteLength: bytes.byteLength, ...more }) - 1;
  };
  const accessor = (rows, Type = Float32Array, more = {}) => {
    const type = { 1: 'SCALAR', 16: 'MAT4' }[rows[0].length ?? 1] ?? `VEC${rows[0].length}`;
    const bufferView = 'bufferView' in more ? undefined : view(Type.from(rows.flat()));
    return (
      accessors.push({ bufferView, type, count: rows.length, componentType: COMPONENT_TYPES[Type.name], ...more }) - 1
    );
  };
  const triangle = (attributes = {}, more = {}) => ({
    primitives: [{ attributes: { POSITION: accessor(TRIANGLE), ...attributes }, ...more }],
  });
  const described = describe({ view, accessor, triangle });
  const binary = Buffer.concat(chunks);
  const usual = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    buffers: [{ byteLength: binary.length }],
  };
  return { json: { ...usual, bufferViews, accessors, ...described }, binary };
}

export function glbFile(describe) {
  const { json, binary } = gltfParts(describe);
  const source = pad(Buffer.from(JSON.stringify(json)), 0x20);
  const head = packed([4, 2], [4, 28 + source.length + binary.length], [4, source.length]);
  return Buffer.concat([
    Buffer.from('glTF'),
    head,
    Buffer.from('JSON'),
    source,
    packed([4, binary.length]),
    Buffer.from('BIN\0'),
    binary,
  ]);
}

/** An FBX record is `[name, values, children]`; a value that is an array is written as one. */
export function fbxRecords({ objects, links, settings = {}, version = 7400, creator = 'FBX SDK', defaults = {} }) {
  const templates = Object.entries(defaults).map(([kind, values]) => [
    'ObjectType',
    [kind],
    [['PropertyTemplate', [kind], [fbxProperties(values)]]],
  ]);
  return [
    [
      'FBXHeaderExtension',
      [],
      [
        ['FBXVersion', [version]],
        ['Creator', [creator]],
      ],
    ],
    ['GlobalSettings', [], [fbxProperties(settings)]],
    ['Definitions', [], templates],
    ['Objects', [], objects],
    ['Connections', [], links.map((link) => ['C', [link.length > 2 ? 'OP' : 'OO', ...link]])],
  ];
}

function fbxProperties(values) {
  return [
    'Properties70',
    [],
    Object.entries(values).map(([name, value]) => ['P', [name, '', '', 'A', ...[value].flat()]]),
  ];
}

/** `type` is `Kind` or `Kind/Subtype`, and each of `fields` is a record of one value. */
export function fbxObject(id, type, name, properties = {}, fields = {}, more = []) {
  const [kind, subtype = ''] = type.split('/');
  const records = Object.entries(fields).map(([field, value]) => [field, [value]]);
  return [kind, [id, `${kind}::${name}`, subtype], [fbxProperties(properties), ...records, ...more]];
}

export function fbxLayer(kind, mapping, reference, fields) {
  const all = { MappingInformationType: mapping, ReferenceInformationType: reference, ...fields };
  return [`LayerElement${kind}`, [0], Object.entries(all).map(([field, value]) => [field, [value]])];
}

export function textFbx(records) {
  const write = ([name, values, children], indent) => {
    const spelled = values.map((value) => {
      if (Array.isArray(value))
        return `*${value.length} {\n${indent}\ta: ${value.join(',').replace(/(.{40},)/g, '$1\n')}\n${indent}}`;
      if (Buffer.isBuffer(value))
        return `,\n "${value.subarray(0, 30).toString('base64')}",\n "${value.subarray(30).toString('base64')}"`;
      return typeof value === 'string' ? `"${value}"` : `${value}`;
    });
    const body = children ? ` {\n${children.map((child) => write(child, `${indent}\t`)).join('')}${indent}}` : '';
    return `${indent}${name}: ${spelled.join(', ')}${body}\n`;
  };
  return `; FBX 7.4.0 project file\n${records.map((record) => write(record, '')).join('')}`;
}

/** From version 7500, sizes take eight bytes. */
export function binaryFbx(records, version = 7400) {
  const size = version >= 7500 ? 8 : 4;
  const end = Buffer.alloc(3 * size + 1);
  const tagged = (tag, ...parts) => Buffer.concat([Buffer.from(tag), ...parts]);
  const encode = (value) => {
    if (typeof value === 'bigint' || Number.isInteger(value)) return tagged('L', packed([8, value]));
    if (typeof value === 'number') return tagged('D', bytesOf(Float64Array.of(value)));
    if (Buffer.isBuffer(value)) return tagged('R', packed([4, value.length]), value);
    const string = typeof value === 'string' && Buffer.from(value.replace(/^(\w+)::(.*)/, '$2\0\x01$1'));
    if (string) return tagged('S', packed([4, string.length]), string);
    const whole = value.every(Number.isInteger);
    const body = deflateSync((whole ? Int32Array : Float64Array).from(value));
    return tagged(whole ? 'i' : 'd', packed([4, value.length], [4, 1], [4, body.length]), body);
  };
  const list = (members, start) =>
    members.reduce((written, [name, values, children]) => {
      const encoded = Buffer.concat(values.map(encode));
      const inner = start + written.length + end.length + name.length + encoded.length;
      const body = children ? Buffer.concat([list(children, inner), end]) : Buffer.alloc(0);
      const head = packed([size, inner + body.length], [size, values.length], [size, encoded.length], [1, name.length]);
      return Buffer.concat([written, head, Buffer.from(name), encoded, body]);
    }, Buffer.alloc(0));
  const head = Buffer.concat([Buffer.from('Kaydara FBX Binary  \0\x1a\0'), packed([4, version])]);
  return Buffer.concat([head, list(records, head.length), end]);
}

const PLY_TYPES = { float: 'Float32', double: 'Float64', uchar: 'Uint8', ushort: 'Uint16', int: 'Int32' };

/** `elements` maps a name to `[properties, rows]`; a list's value is an array. */
export function plyFile(format, elements, comments = []) {
  const header = ['ply', `format ${format} 1.0`, ...comments.map((comment) => `comment ${comment}`)];
  const lines = [];
  for (const [name, [properties, rows]] of Object.entries(elements)) {
    header.push(`element ${name} ${rows.length}`, ...properties.map((property) => `property ${property}`));
    for (const row of rows) {
      lines.push(
        row.flatMap((value, column) => {
          const type = properties[column].split(' ').at(-2);
          return Array.isArray(value)
            ? [['uchar', value.length], ...value.map((item) => [type, item])]
            : [[type, value]];
        }),
      );
    }
  }
  const encode = ([type, value]) => {
    const bytes = bytesOf(globalThis[`${PLY_TYPES[type]}Array`].of(value));
    return format === 'binary_big_endian' ? bytes.reverse() : bytes;
  };
  const body =
    format === 'ascii'
      ? lines.map((line) => Buffer.from(`${line.map(([, value]) => value).join(' ')}\n`))
      : lines.flat().map(encode);
  return Buffer.concat([Buffer.from(`${header.join('\n')}\nend_header\n`), ...body]);
}

export function binaryStl(triangles, { header = '', colors = [], count = triangles.length } = {}) {
  const facets = triangles.flatMap((triangle, index) => [
    bytesOf(Float32Array.of(0, 0, 0, ...triangle.flat())),
    packed([2, colors[index] ?? 0]),
  ]);
  return Buffer.concat([Buffer.from(header.padEnd(80, '\0'), 'latin1'), packed([4, count]), ...facets]);
}

export function textStl(triangles) {
  const facet = (triangle) =>
    `facet normal 0 0 0\n outer loop\n${triangle.map((corner) => `  vertex ${corner.join(' ')}\n`).join('')} endloop\nendfacet\n`;
  return `solid Würfel\n${triangles.map(facet).join('')}endsolid Würfel\n`;
}

export function colladaSource(id, rows) {
  const accessor = `<accessor source="#${id}-array" count="${rows.length}" stride="${rows[0].length}"/>`;
  return `<source id="${id}"><float_array id="${id}-array">${rows.flat().join(' ')}</float_array><technique_common>${accessor}</technique_common></source>`;
}

/** One geometry, `#shape`, whose surfaces name its positions as `#points`. */
export function colladaFile({
  points = TRIANGLE,
  surfaces,
  nodes = '<node><instance_geometry url="#shape"/></node>',
  libraries = '',
  up = 'Y_UP',
} = {}) {
  return `<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><up_axis>${up}</up_axis></asset>${libraries}
<library_geometries><geometry id="shape"><mesh>${colladaSource('xyz', points)}
<vertices id="points"><input semantic="POSITION" source="#xyz"/></vertices>
${surfaces ?? '<triangles material="slot"><input semantic="VERTEX" source="#points" offset="0"/><p>0 1 2</p></triangles>'}
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="scene">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene>
</COLLADA>
`;
}

export function threeMfModel(resources, items = '') {
  return `<?xml version="1.0"?><model unit="millimeter"><resources>${resources}</resources><build>${items}</build></model>`;
}

export function threeMfObject(id, attributes = '', triangles = ['']) {
  const vertices = TRIANGLE.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('');
  const faces = triangles.map((more) => `<triangle v1="0" v2="1" v3="2" ${more}/>`).join('');
  return `<object id="${id}" ${attributes}><mesh><vertices>${vertices}</vertices><triangles>${faces}</triangles></mesh></object>`;
}

export function threeMfFile(resources, items = '<item objectid="1"/>', more = {}) {
  const type = 'http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel';
  const relationships = `<Relationships><Relationship Target="/3D/main.model" Type="${type}"/></Relationships>`;
  return zipFile({ '_rels/.rels': relationships, '3D/main.model': threeMfModel(resources, items), ...more });
}
