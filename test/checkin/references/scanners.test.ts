import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { commonPath, linksToMembers, NameList } from '../../../src/checkin/references/numbered-names.ts';
import { jsonStrings } from '../../../src/checkin/references/scanners/json-strings.ts';
import { fileOf, mentions, mentionsIn, relinked } from '../../support/scanners.ts';
import { layerWithArcs } from '../../support/usd-crate.ts';

const SAMPLES = {
  'a.obj': [
    '# mtllib no.mtl\nmtllib Grün holz.mtl "b.mtl" # both\nv 0 0 0\n  MTLLIB ..\\c.MTL\nusemtl mtllib\n',
    ['Grün holz.mtl', 'b.mtl', '..\\c.MTL'],
  ],
  'a.mtl': [
    'newmtl a\nmap_Kd -s 1 1 1 C:\\My Maps\\wood 1.png\n\tbump "Grün.png" -bm 0.5\n#map_Ks no.png\nmap_d 1\n',
    ['C:\\My Maps\\wood 1.png', 'Grün.png', '1'],
  ],
  'a.gltf': [
    `{"asset": {"extras": {"uri": "no.png"}},\n"images": [{"uri": "data:image/png;base64,AA"}, {"name": "\\"", "uri": "Grün%20a.png"}],
      "buffers": [{"uri": "maps\\/a.bin", "extras": {"uri": "no.bin"}}]}`,
    ['Grün a.png', 'maps/a.bin'],
  ],
  'a.usda': [
    '#usda 1.0\n(\nsubLayers = [@./Grün.usda@]\n)\n# @no.usd@\ndef "A" (\nreferences = @kit.usdz[a.usd]@\n) {\nstring note = "a@b@c"\nasset map = @t.<UDIM>.png@\n}\n',
    ['./Grün.usda', 'kit.usdz', 't.<UDIM>.png'],
  ],
  'a.mtlx': [
    `<?xml version="1.0"?>\n<materialx fileprefix="maps/">\n<xi:include href="base.mtlx"/><xi:include href="libraries/stdlib/defs.mtlx"/>
      <!-- <input type="filename" value="no.png"/> -->
      <nodegraph fileprefix="../"><input value='Grün &amp; t.<UDIM>.png' type="filename"/></nodegraph>
      <input type="filename" value="b.png"/><input type="filename" value="c.png" fileprefix="own/"/>
      <input type="filename" value=""/><input type="string" value="no.png"/></materialx>`,
    ['base.mtlx', '../Grün & t.<UDIM>.png', 'maps/b.png', 'own/c.png'],
  ],
  'a.ma': [
    `//Maya ASCII 2024 scene\nfile -rdi 2 -ns "deep" -rfn "deepRN" "/nested.ma";
file -r -ns "chair" -dr 1 -op "v=0;" -typ "mayaAscii"\n\t\t "/proj/Grün.ma{1}";
createNode file -n "a";\n\tsetAttr ".ftn" -type "string" "C:\\\\maps\\\\a 1001.png";\n\tsetAttr ".cs" -type "string" "sRGB";
createNode file -n "b";\n\tsetAttr ".ftn" -type "string" "sourceimages/b.1001.exr";\n\tsetAttr ".uvt" 3;
\tsetAttr ".cfp" -type "string" "<MAYA_RESOURCES>/OCIO-configs/config.ocio";\n`,
    ['/proj/Grün.ma', 'C:\\maps\\a 1001.png', 'sourceimages/b.<UDIM>.exr'],
  ],
  'a.fbx': [
    `; FBX 7.4.0 project file\n; Texture: 9, "no" { RelativeFilename: "no.png" }\nObjects:  {
\tVideo: 1, "Video::a {", "Clip" {\n\t\tProperties70:  {\n\t\t\tP: "Path", "KString", "XRefUrl", "", "C:\\old\\Grün.png"\n\t\t}
\t\tFilename: "C:\\old\\Grün.png"\n\t\tRelativeFilename: "maps\\Grün.png"\n\t\tContent: , \n\t}
\tVideo: 2, "Video::b", "Clip" {\n\t\tRelativeFilename: "inside.png"\n\t\tContent: ,\n\t\t"iVBORw0KGgo="\n\t}
\tTexture: 3, "Texture::a", "" {\n\t\tFileName: "other.png"\n\t}\n\tTexture: 4, "Texture::b", "" {\n\t\tFileName: "no.png"\n\t}
\tTexture: 5, "Texture::c", "" {\n\t\tFileName: "/maps/&quot;c&quot;.png"\n\t\tRelativeFilename: ""\n\t}
\tAudio: 6, "Audio::d", "Clip" {\n\t\tFilename: "no.wav"\n\t}\n}\nConnections:  {\n\tC: "OO",1,3\n\tC: "OO",2,4\n}\n`,
    ['maps\\Grün.png', '/maps/"c".png'],
  ],
  'a.dae': [
    `<?xml version="1.0"?>\n<COLLADA><library_images><image id="a"><init_from>Grün%20&amp;.png</init_from></image>
      <!-- <image><init_from>no.png</init_from></image> --><image id="empty"/><surface><init_from>a</init_from></surface>
      <image id="b"><init_from mips_generate="true">\n<ref> file:///maps/b.png </ref></init_from></image>
      <image id="c"><init_from><![CDATA[c&amp;.png]]></init_from></image><image><init_from><hex>00</hex></init_from></image>
      </library_images><instance_node url="#own"/><instance_geometry name="x" url="parts/leg.dae#leg"/></COLLADA>`,
    ['Grün &.png', '/maps/b.png', 'c&amp;.png', 'parts/leg.dae'],
  ],
  'a.ply': [
    'ply\nformat ascii 1.0\ncomment TextureFile Grün 1.png \ncomment texturefile b.png\nend_header\ncomment TextureFile no.png\n',
    ['Grün 1.png', 'b.png'],
  ],
  'a.scene.json': [
    `{ // "no.png"\n "$schema": "https://example.com/scene.json", /* "no.obj" */ "no.png": 1, "name": "a / b",
      "items": [{"file": "Grün.xyz", "shader": "library:/shader#marble@previs",}, ["sky.exr", "C:\\maps\\wood.png"],],}`,
    ['Grün.xyz', 'library:/shader#marble@previs', 'sky.exr', 'C:\\maps\\wood.png'],
  ],
};

const utf16 = (content) => Buffer.from(content, 'utf16le');
const SAVED_AS = {
  'UTF-8': (content) => content,
  'UTF-8 with a mark and CRLF': (content) => `\ufeff${content.replaceAll('\n', '\r\n')}`,
  'UTF-16': (content) => utf16(`\ufeff${content}`),
  'big-endian UTF-16 with no mark': (content) => utf16(content).swap16(),
  'a legacy code page': (content) => Buffer.from(content, 'latin1'),
};

describe.each(Object.entries(SAMPLES))('%s', (name, [content, expected]) => {
  test.each(Object.keys(SAVED_AS))('saved as %s names its files, and can be made to name others', async (form) => {
    const saved = SAVED_AS[form](content);
    expect(await mentions(name, saved)).toEqual(expected);
    const paths = expected.map((written, index) => [written, `../n°${index} & #/${written.split(/[\\/#]/).at(-1)}`]);
    const movable = paths.filter(([written]) => !written.startsWith('library:'));
    const after = expected.map((written) => new Map(movable).get(written) ?? written);
    expect(await mentions(name, await relinked(name, saved, movable))).toEqual(after);
  });

  test('stays as it is when nothing is replaced', async () => {
    expect(String(await relinked(name, content, []))).toBe(content);
  });
});

test('an MTL keeps the options around a path', async () => {
  const paths = [['1', 'x.png']];
  expect(String(await relinked('a.mtl', 'bump -s 1 1 1 1 -bm 1\r\n', paths))).toBe('bump -s 1 1 1 x.png -bm 1\r\n');
});

test('a line is found wherever a chunk ends', async () => {
  for (let shift = 0; shift < 18; shift++) {
    const padding = `${'v 0 0 0\n'.repeat(2 ** 15 - 2)}${'\n'.repeat(shift)}`;
    const content = `${padding}mtllib a.mtl\nv 1 1 1\n`;
    const after = await relinked('a.obj', content, [['a.mtl', 'longer.mtl']]);
    expect(String(after.subarray(padding.length))).toBe('mtllib longer.mtl\nv 1 1 1\n');
  }
});

test('a GLB keeps its binary chunk, and its lengths stay right', async () => {
  const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const json = '{"images":[{"uri":"a.png"}]}'.padEnd(32);
  const binary = Buffer.concat([numbers(16), Buffer.from('BIN\0{"uri":"no.png"}')]);
  const glb = Buffer.concat([Buffer.from('glTF'), numbers(2, 76, 32), Buffer.from(`JSON${json}`), binary]);
  const after = await relinked('a.glb', glb, [['a.png', 'maps/b c.png']]);
  expect(await mentions('a.glb', after)).toEqual(['maps/b c.png']);
  expect(after.readUInt32LE(8)).toBe(after.length);
  expect(after.readUInt32LE(12) % 4).toBe(0);
  expect(after.subarray(20 + after.readUInt32LE(12))).toEqual(binary);
});

test('USD layers too large to parse give the same paths', async () => {
  const [content, expected] = SAMPLES['a.usda'];
  const large = content + '\n'.repeat(5 << 20);
  expect(await mentions('a.usda', large)).toEqual(expected);
  const after = await relinked('a.usda', large, [['kit.usdz', 'deps/kit.usdz']]);
  expect(after.toString('utf8', 0, 300)).toContain('@./deps/kit.usdz[a.usd]@');

  const crate = fileOf('a.usdc', layerWithArcs());
  const parsed = await mentionsIn('a.usdc', crate);
  truncateSync(crate.location, 5e9);
  expect(parsed).not.toEqual([]);
  expect(await mentionsIn('a.usdc', { ...crate, size: 5e9 })).toEqual(expect.arrayContaining(parsed));
});

test('the strings of any JSON are those that JSON.parse finds, however it is cut into chunks', async () => {
  const stringsIn = (value) =>
    typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap((item) => stringsIn(item));
  const awkward = fc.string({ unit: fc.constantFrom(...'"\\/*{}[],:aé\n') });
  const property = fc.asyncProperty(
    fc.object({ key: awkward, values: [awkward, fc.integer()] }),
    fc.integer({ min: 1, max: 9 }),
    async (value, size) => {
      const bytes = Buffer.from(JSON.stringify(value));
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const found = [];
      for await (const { value, start, end } of jsonStrings(chunks())) {
        expect(JSON.parse(bytes.toString('utf8', start, end))).toBe(value);
        found.push(value);
      }
      expect(found).toEqual(stringsIn(value).filter(Boolean));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 200 });
});

test('tokens stand for tiles and frames, and a real name comes first', () => {
  const names = ['T.1001.png', 'T.1999.png', 'T.2000.png', 'f.0000.exr', 'f.0012.exr', 'take#.png', 'take1.png'];
  expect(new NameList(names).matching('t.<udim>.PNG')).toEqual(['T.1001.png', 'T.1999.png']);
  for (const token of ['####', '%04d', '$F4', '<f>', '{04frame}']) {
    expect(new NameList(names).matching(`f.${token}.exr`)).toEqual(['f.0000.exr', 'f.0012.exr']);
  }
  expect(new NameList(names).matching('take#.png')).toEqual(['take#.png']);
  expect(commonPath('x/t.<UDIM>.png', ['Maps/T.1001.png'])).toBe('Maps/T.<UDIM>.png');
  const link = { from: 'a', written: 'C:\\#1\\t.<UDIM>.png', path: 'T.<UDIM>.png' };
  expect(linksToMembers(link, ['T.1101.png'])).toEqual([
    { from: 'a', written: 'C:\\#1\\t.1101.png', path: 'T.1101.png' },
  ]);
});

test('a Maya node is read whole, wherever the file is cut into chunks', async () => {
  const node =
    'createNode file -n "a";\n\tsetAttr ".ftn" -type "string"\n\t\t"a.1001.exr";\n\tsetAttr ".cs" 1;\n\tsetAttr ".uvt" 3;\n';
  for (let within = 0; within <= node.length; within += 9) {
    const scene = `${'\t0 0 0\n'.repeat(40_000).slice(0, (1 << 18) - within - 1)}\n${node}select -ne :time1;\n`;
    expect(await mentions('a.ma', scene)).toEqual(['a.<UDIM>.exr']);
    const changed = await relinked('a.ma', scene, [['a.<UDIM>.exr', 'maps/a.<UDIM>.exr']]);
    expect(changed.toString() === scene.replace('"a.1001', '"maps/a.1001')).toBe(true);
  }
});
