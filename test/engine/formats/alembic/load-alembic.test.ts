import { expect, test } from 'vitest';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { expectCutsRefused, expectDamageSurvived } from '../../../support/damage.ts';
import { corners, load, loadFile, packed, refusal, signedAreas, worldCorners } from '../../../support/models.ts';

const TYPES = new Map([
  [Uint8Array, 1],
  [Int8Array, 2],
  [Int32Array, 6],
  [Float32Array, 10],
  [Float64Array, 11],
  [Buffer, 12],
]);
const sized = (words) => Buffer.concat([packed([4, words.length]), Buffer.from(words)]);
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);

/** Samples are a second apart. */
const array = (type, extent, samples, metadata = '') => ({ kind: 2, type, extent, samples, metadata });
const scalar = (type, ...samples) => ({ ...array(type, samples[0].length, samples), kind: 1 });
const compound = (members, metadata = '') => ({ kind: 0, members, metadata });
const object = (schema, properties, children = {}) => ({
  metadata: `schema=AbcGeom_${schema}_v1`,
  properties,
  children,
});

/** A tree in which a list is a group and a buffer a leaf. */
function compoundTree(members) {
  const headers = Object.entries(members).map(([name, { kind, type, extent = 0, samples, metadata }]) => {
    const info = kind | (2 << 2) | ((TYPES.get(type) ?? 0) << 4) | (extent << 12) | (0xff << 20);
    return Buffer.concat([packed([4, info], ...(kind ? [[4, samples.length]] : [])), sized(name), sized(metadata)]);
  });
  const sampleOf = (type, values) =>
    Buffer.concat([Buffer.alloc(16), type === Buffer ? Buffer.from(values) : Buffer.from(type.from(values).buffer)]);
  const groups = Object.values(members).map(({ kind, type, samples, members: inner }) =>
    kind === 0
      ? compoundTree(inner)
      : samples.flatMap((values) => [sampleOf(type, values), ...(kind === 2 ? [Buffer.alloc(0)] : [])]),
  );
  return [...groups, Buffer.concat(headers)];
}

function objectTree({ properties = {}, children = {} }) {
  const headers = Object.entries(children).flatMap(([name, { metadata }]) => [
    sized(name),
    Buffer.of(0xff),
    sized(metadata),
  ]);
  return [
    compoundTree(properties),
    ...Object.values(children).map(objectTree),
    Buffer.concat([...headers, Buffer.alloc(32)]),
  ];
}

function alembic(children) {
  const [parts, none] = [[], Buffer.alloc(0)];
  let end = 16;
  const write = (node) => {
    const content = Array.isArray(node) ? Buffer.concat(node.map(write)) : node;
    parts.push(packed([8, node.length]), content);
    end += 8 + content.length;
    return packed([4, end - 8 - content.length], [4, Array.isArray(node) ? 0 : 0x80000000]);
  };
  const sampling = Buffer.concat([packed([4, 1]), doubles(1), packed([4, 1]), doubles(0)]);
  const root = write([none, none, objectTree({ children }), none, sampling, none]);
  return Buffer.concat([Buffer.from('Ogawa\xff\0\x01', 'latin1'), root, ...parts]);
}

/** It runs clockwise, as Alembic has it. */
const triangle = (more = {}, ...heights) =>
  object('PolyMesh', {
    '.geom': compound({
      P: array(
        Float32Array,
        3,
        [0, ...heights].map((z) => [0, 0, z, 0, 1, z, 1, 0, z]),
      ),
      '.faceIndices': array(Int32Array, 1, [[0, 1, 2]]),
      '.faceCounts': array(Int32Array, 1, [[3]]),
      ...more,
    }),
  });
const transform = (operations, values, children, more = {}) =>
  object(
    'Xform',
    {
      '.xform': compound({ '.ops': scalar(Uint8Array, operations), '.vals': scalar(Float64Array, ...values) }),
      ...more,
    },
    children,
  );
const open = (children) => load({ 'a.abc': alembic(children) });

test('a mesh faces the right way, with its indexed UVs and its colours', async () => {
  const uv = compound(
    { '.vals': array(Float32Array, 2, [[0, 0, 1, 1]]), '.indices': array(Int32Array, 1, [[1, 0, 0]]) },
    'geoScope=fvr',
  );
  const Cd = array(Float32Array, 3, [[1, 0, 0, 0, 1, 0, 0, 0, 1]], 'geoScope=vtx;interpretation=rgb');
  const scene = await open({ a: triangle({ uv, '.arbGeomParams': compound({ Cd }) }) });
  const [{ geometry }] = scene.instances;
  expect([signedAreas(scene), scene.clips]).toEqual([[0.5], undefined]);
  expect(corners(geometry, 'uv0')).toEqual([
    [1, 1],
    [0, 0],
    [0, 0],
  ]);
  expect(corners(geometry, 'colors')[1]).toEqual([0, 0, 1, 1]);
});

test('operations apply from the last, and an instance repeats its source', async () => {
  const copy = { metadata: 'isInstance=1', properties: { '.instanceSource': scalar(Buffer, '/a/shape\0') } };
  const scene = await open({ a: transform([0x10, 0x60, 0x00], [[5, 0, 0, 90, 2, 2, 2]], { shape: triangle() }), copy });
  expect(worldCorners(scene).slice(0, 5)).toEqual([
    [5, 0, 0],
    [5, 2, 0],
    [3, 0, 0],
    [0, 0, 0],
    [1, 0, 0],
  ]);
  expect(scene.instances[1].geometry).toBe(scene.instances[0].geometry);
});

test('points, transforms and visibility move, and the still is from the middle', async () => {
  const visible = scalar(Int8Array, [-1], [1], [0]);
  const scene = await open({
    a: transform(
      [0x10],
      [
        [0, 0, 0],
        [7, 0, 0],
      ],
      { shape: triangle({}, 1, 2) },
      { visible },
    ),
  });
  const [clip] = scene.clips;
  const firstCorners = [0, 1, 2].map((time) => worldCorners({ instances: clip.instancesAt(time) })[0]);
  expect([clip.seconds, firstCorners, worldCorners(scene)[0]]).toEqual([
    2,
    [[0, 0, 0], [7, 0, 1], undefined],
    [7, 0, 1],
  ]);
});

test('particles that begin as none are shown, and a camera has its lens', async () => {
  const scene = await open({
    spray: object('Points', { '.geom': compound({ P: array(Float32Array, 3, [[], Array(30).fill(1)]) }) }),
    shot: transform([0x10], [[0, 0, 9]], {
      shape: object('Camera', { '.geom': compound({ '.core': scalar(Float64Array, [12, 2.4, 0, 2.4]) }) }),
    }),
  });
  expect(scene.instances[0].geometry).toMatchObject({ topology: 'points', positions: { length: 30 } });
  expect(scene.cameras).toMatchObject([{ name: 'shot', lens: { verticalFov: expect.closeTo(Math.PI / 2) } }]);
});

test('curves keep their widths', async () => {
  const P = array(Float32Array, 3, [[0, 0, 0, 0, 1, 0, 0, 2, 0, 1, 0, 0, 1, 1, 0]]);
  const [nVertices, width] = [array(Int32Array, 1, [[3, 2]]), array(Float32Array, 1, [[0.5, 0.25]], 'geoScope=uni')];
  const [{ geometry }] = (await open({ hair: object('Curve', { '.geom': compound({ P, nVertices, width }) }) }))
    .instances;
  expect([[...geometry.segments], [...geometry.widths]]).toEqual([
    [0, 1, 1, 2, 3, 4],
    [0.5, 0.5, 0.5, 0.25, 0.25],
  ]);
});

test('a subdivision surface is one surface in every pose', async () => {
  const { clips } = await open({ a: { ...triangle({}, 1), metadata: 'schema=AbcGeom_SubD_v1' } });
  const [first, last] = [0, 1].map((time) => clips[0].instancesAt(time)[0].geometry.cage);
  expect(last.surface).toBe(first.surface);
  expect(first.surface.partsAt(1, first.points).get(0).positions.slice(2, 3)).toEqual(Float32Array.of(0));
  expect(last.surface.partsAt(1, last.points).get(0).indices).toHaveLength(18);
});

test('damage gives a clear error', async () => {
  const read = (bytes) => load({ 'a.abc': bytes });
  const whole = alembic({
    a: transform(
      [0x10],
      [
        [0, 0, 0],
        [7, 0, 0],
      ],
      { shape: triangle({}, 1) },
    ),
  });
  await expectCutsRefused(whole, 'a.abc', read);
  await expectDamageSurvived(whole, read);
  await expect(read(Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'))).rejects.toMatchObject(refusal('bad-file', /HDF5/));
  const loop = { metadata: 'isInstance=1', properties: { '.instanceSource': scalar(Buffer, '/a\0') } };
  await expect(open({ a: object('Xform', {}, { loop }) })).rejects.toThrow(/contains itself/);
});

test.skipIf(!hasCorpus)("Blender's cloth falls", async () => {
  const [clip] = (await loadFile(corpus('more/clothsim.abc'))).clips;
  const heights = (time) => new Set(worldCorners({ instances: clip.instancesAt(time) }).map(([, y]) => y)).size;
  expect([clip.seconds, heights(0), heights(2) > 20]).toEqual([expect.closeTo(2.875), 1, true]);
});
