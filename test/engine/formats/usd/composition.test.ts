import { zipSync } from 'three/examples/jsm/libs/fflate.module.js';
import { expect, test } from 'vitest';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { boundsOf, namesIn, SQUARE, stage, usda } from '../../../support/usd.ts';
import { layerWithArcs } from '../../../support/usd-crate.ts';

/** The radius of each sphere shows which opinion won. */
const radii = async (files) => (await stage(files)).instances.map((instance) => boundsOf(instance)[1][0]);
const ball = (radius, metadata = '') => `def Sphere "Ball" (${metadata}) { double radius = ${radius} }`;

const STRENGTHS = ['local', 'sublayer', 'inherits', 'variant', 'reference', 'payload', 'specializes'];

test.each(STRENGTHS)('a %s opinion is stronger than all the kinds after it', async (strongest) => {
  const says = (kind) => {
    const place = STRENGTHS.indexOf(kind);
    return place >= STRENGTHS.indexOf(strongest) ? `double radius = ${place + 10}` : '';
  };
  const files = {
    'root.usda': usda(
      `def Sphere "Ball" (
        specializes = </Base>; payload = @payload.usda@; references = @reference.usda@; inherits = </Class>
        variantSets = "v"; variants = { string v = "on" }
      ) {
        ${says('local')}
        variantSet "v" = { "off" { double radius = 99 } "on" { ${says('variant')} } }
      }
      class "Class" { ${says('inherits')} }
      class "Base" { ${says('specializes')} }`,
      'subLayers = [@sub.usda@]',
    ),
    'sub.usda': usda(`over "Ball" { ${says('sublayer')} }`),
    'reference.usda': usda(`def "Other" {}\ndef "R" { ${says('reference')} }`, 'defaultPrim = "R"'),
    'payload.usda': usda(`def "P" { ${says('payload')} }`),
  };
  expect(await radii(files)).toEqual([STRENGTHS.indexOf(strongest) + 10]);
});

test.each([
  ['prepend references = @b.usda@', 3],
  ['append references = @b.usda@', 2],
  ['references = @b.usda@', 3],
  ['delete references = @./a.usda@', 1],
  ['references = None', 1],
])('"%s" edits the list of a weaker layer', async (edit, radius) => {
  const files = {
    'root.usda': usda(`def Sphere "Ball" (${edit}) {}`, 'subLayers = [@sub/sub.usda@]'),
    'sub/sub.usda': usda('over "Ball" (prepend references = @../a.usda@) {}'),
    'a.usda': usda(ball(2)),
    'b.usda': usda(ball(3)),
  };
  expect(await radii(files)).toEqual([radius]);
});

test('a shot restyles every asset through the class they inherit', async () => {
  const files = {
    'root.usda': usda('def "A" (references = @asset.usda@) {}\nclass "Style" { double radius = 7 }'),
    'asset.usda': usda(ball(2, 'inherits = </Style>')),
  };
  expect(await radii(files)).toEqual([7]);
});

test('a prim may have the name of the class that its asset inherits', async () => {
  const files = {
    'root.usda': usda('def "Style" (references = @a.usda@) {}'),
    'a.usda': usda(ball(2, 'inherits = </Style>')),
  };
  expect((await stage(files)).warnings).toEqual([]);
});

test('a prim outweighs its class also where the same layer refers to it', async () => {
  const copy = 'def "Copy" (references = </Ball>) {}\nclass "Style" { double radius = 7 }';
  expect(await radii(`${ball(2, 'inherits = </Style>')}\n${copy}`)).toEqual([2, 2]);
});

test('what a reference specializes is weaker than a later reference', async () => {
  const files = {
    'root.usda': usda('def "A" (references = [@a.usda@, @b.usda@]) {}'),
    'a.usda': usda('def "A" (specializes = </Base>) {}\nclass "Base" { double radius = 2 }'),
    'b.usda': usda(ball(3)),
  };
  expect(await radii(files)).toEqual([3]);
});

const SIZES = `def Xform "Asset" (variantSets = "size"; variants = { string size = "small" }) {
  variantSet "size" = {
    "small" { ${ball(2)} }
    "big" (variantSets = "more"; variants = { string more = "b" }) { variantSet "more" = { "a" { ${ball(5)} } "b" { ${ball(6)} } } }
  }
}`;

test('each placement selects its own variants, nested ones too', async () => {
  const placements = [
    '',
    'variants = { string size = "big" }',
    'variants = { string size = "big"; string more = "a" }',
  ];
  const root = placements.map((selection, index) => `def "P${index}" (references = @asset.usda@; ${selection}) {}`);
  expect(await radii({ 'root.usda': usda(root.join('\n')), 'asset.usda': usda(SIZES) })).toEqual([2, 6, 5]);
});

test('a reference to an inner prim gets what its ancestors bring', async () => {
  const files = { 'root.usda': usda('def "A" (references = @asset.usda@</Asset/Ball>) {}'), 'asset.usda': usda(SIZES) };
  expect(await radii(files)).toEqual([2]);
});

test('with no selection, the first variant shows only where the prim has nothing else', async () => {
  expect(await radii(SIZES.replace('variants = { string size = "small" }', ''))).toEqual([2]);
  const optional = 'def Sphere "A" (variantSets = "v") { variantSet "v" = { "big" { double radius = 9 } } }';
  expect(await radii(optional)).toEqual([1]);
});

test('instances share geometry and materials, and ignore overrides inside them', async () => {
  const { instances } = await stage(`
    class "Asset" {
      def Mesh "M" { ${SQUARE} rel material:binding = <../Look> }
      def Material "Look" { token outputs:surface.connect = <S.outputs:surface>
        def Shader "S" { token info:id = "UsdPreviewSurface" } }
    }
    def "A" (instanceable = true; references = </Asset>) {}
    def "B" (instanceable = true; references = </Asset>) { over "M" { token visibility = "invisible" } }
    def "C" (references = </Asset>) { over "M" { token visibility = "invisible" } }`);
  expect(namesIn({ instances })).toEqual(['/A/M', '/B/M']);
  expect(instances[1].geometry).toBe(instances[0].geometry);
  expect(instances[1].material).toBe(instances[0].material);
  expect(instances[0].material.name).toBe('/A/Look');
});

test('only active, defined, visible prims for rendering are shown', async () => {
  const scene = await stage(`
    def Cube "Shown" {}
    def "Off" (active = false) { def Cube "C" {} }
    over "Over" { def Cube "C" {} }
    class Cube "Class" {}
    def "Hidden" { token visibility = "invisible"; def Cube "C" { token visibility = "inherited" } }
    def "Guide" { token purpose = "guide"; def Cube "C" {} }
    def "Proxy" { token purpose = "proxy"; def Cube "C" {} }
    def Cube "Final" { token purpose = "render" }`);
  expect(namesIn(scene)).toEqual(['/Shown', '/Final']);
  expect(namesIn(await stage('def Cube "Proxy" { token purpose = "proxy" }'))).toEqual(['/Proxy']);
});

test('a block hides weaker opinions, and time samples are stronger than a weaker default', async () => {
  const over = (opinion) => ({
    'root.usda': usda(`def "A" (references = @a.usda@) { ${opinion} }`),
    'a.usda': usda(ball(2)),
  });
  expect(await radii(over('double radius = None'))).toEqual([1]);
  expect(await radii(over('double radius.timeSamples = { 5: 8, 4: 7 }'))).toEqual([7]);
});

test('a binary layer composes, whatever its extension', async () => {
  const scene = await stage({
    'root.usd': layerWithArcs(),
    'set.usda': usda('def Cube "Set" {}'),
    'prop.usda': usda('def "Shot" { token axis = "X"; double radius = 1 }'),
    'heavy.usda': usda('def "Heavy" { def Cube "Load" {} }'),
  });
  expect([namesIn(scene), scene.warnings]).toEqual([['/Set', '/Shot', '/Shot/Load'], []]);
  expect(boundsOf(scene.instances[1])[1]).toEqual([5, 3, 3]);
});

test('a package opens at its first layer, finds its own files, and can be referenced', async () => {
  const textured = `def Mesh "M" { ${SQUARE} rel material:binding = <Look>
    def Material "Look" { token outputs:surface.connect = <S.outputs:surface>
      def Shader "S" { token info:id = "UsdPreviewSurface"; color3f inputs:diffuseColor.connect = <../T.outputs:rgb> }
      def Shader "T" { token info:id = "UsdUVTexture"; asset inputs:file = @../0/Red.<UDIM>.png@ } } }`;
  const kit = zipSync({
    'main.usda': Buffer.from(usda('def "Kit" (references = @parts/mesh.usda@) {}', 'upAxis = "Z"')),
    'parts/mesh.usda': Buffer.from(usda(textured)),
    'ball.usda': Buffer.from(usda(ball(2))),
    '0/red.1001.png': squarePng([255, 0, 0]),
  });
  const alone = await stage({ 'kit.usdz': kit });
  expect([alone.up, alone.warnings]).toEqual(['z', []]);
  expectLanes(alone.instances[0].material.baseColor, [1, 0, 0], { uv0: [0.5, 0.5] });
  const root = usda('def "A" (references = @kit.usdz@) {}\ndef "B" (references = @kit.usdz[ball.usda]@) {}');
  expect(namesIn(await stage({ 'root.usda': root, 'kit.usdz': kit }))).toEqual(['/A', '/B']);
  await expect(stage({ 'a.usdz': zipSync({ 'a.png': squarePng([0, 0, 0]) }) })).rejects.toThrow(
    /a\.usdz.*no USD layer/,
  );
});

test('what is missing, broken or not drawn costs only itself, and is named', async () => {
  const { warnings, instances } = await stage({
    'root.usda': usda(
      `def Cube "A" (references = [@/etc/hostname@, @broken.usda@, </Nowhere>]) {}
      def Volume "Smoke" {}
      def Mesh "Torn" { ${SQUARE.replace('2, 3]', '2, 4]')} }
      def Mesh "Typo" { ${SQUARE.replace('(1, 1, 0)', '(1, l, 0)')} }`,
      'subLayers = [@lost.usda@]',
    ),
    'broken.usda': '#usda 1.0\ndef {',
  });
  expect(instances).toHaveLength(1);
  const named = [
    /lost\.usda/,
    /\/etc\/hostname/,
    /broken\.usda.*Line 2/,
    /\/Nowhere/,
    /Volume/,
    /\/Torn/,
    /\/Typo.*"l"/,
  ];
  expect(warnings).toEqual(named.map((name) => expect.stringMatching(name)));
  await expect(stage('def Xform "Empty" {}')).rejects.toThrow(/root\.usda holds no visible/);
});

test.each([
  [
    'sublayers',
    { 'root.usda': usda(ball(1), 'subLayers = [@a.usda@]'), 'a.usda': usda('', 'subLayers = [@root.usda@]') },
  ],
  [
    'references',
    { 'root.usda': usda(ball(1, 'references = @a.usda@')), 'a.usda': usda('def "A" (references = @root.usda@) {}') },
  ],
  ['a child and its parent', 'def Cube "A" { def "B" (references = </A>) {} }'],
  ['a class and itself', ball(1, 'inherits = </Ball>')],
  ['an instancer and itself', `${ball(1)}\ndef PointInstancer "P" { rel prototypes = </P>; int[] protoIndices = [0] }`],
])('a cycle of %s is cut, with a warning', async (_, files) => {
  const { instances, warnings } = await stage(files);
  expect([instances.length, warnings]).toEqual([1, [expect.stringMatching(/leads back to itself/)]]);
});

const chain = (length, prim) => Array.from({ length }, (_, index) => prim(`P${index}`, `P${index + 1}`)).join('\n');

test.each([
  [/64 levels of references/, chain(100, (name, next) => `def "${name}" (references = </${next}>) {}`)],
  [
    /2000000 prims/,
    chain(
      30,
      (name, next) => `def "${name}" { def "A" (references = </${next}>) {} def "B" (references = </${next}>) {} }`,
    ),
  ],
  [/10000 places/, chain(40, (name, next) => `def "${name}" (references = </${next}>; payload = </${next}>) {}`)],
  [
    /1,000,000 objects/,
    `${chain(3, (name, next) => `def PointInstancer "${name}" { rel prototypes = </${next}>; int[] protoIndices = [${'0,'.repeat(101)}] }`)}\ndef Cube "P3" {}`,
  ],
])('a stage past the limit of %s is refused', async (message, body) => {
  await expect(stage(body)).rejects.toMatchObject({ code: 'limit', message: expect.stringMatching(message) });
});
