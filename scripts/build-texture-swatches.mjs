// Draws docs/images/texture-swatches.webp: every texture and projection, at its defaults but for what stands below.
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { loadSource } from './load-source.mjs';

const modules = `base/asset-files formats/load-context image/image image/contact-sheet image/codecs/write-image
  look/files/look-reader look/projections/table look/textures/bake look/textures/table look/textures/texture-graphs
  scene/preview-settings render/driver scene/material math/vector scene/shapes/primitives`.split(/\s+/);
const engine = await loadSource(modules.map((path) => `export * from './engine/${path}.ts';`).join('\n'));

const SIDE = 160;
const COLUMNS = 8;
const TILED = { uRepeat: 4, vRepeat: 4 };
const stops = (...colors) => colors.map((color, index) => ({ position: index / (colors.length - 1), color }));
const CHART = {
  type: 'ramp',
  rampType: 'fourCorner',
  stops: stops('#e4572e', '#f3c13a', '#2e6fd8', '#35b58a'),
  overlay: { type: 'stencil', image: 'white', mask: { type: 'grid', uRepeat: 6, vRepeat: 6 } },
};
const CLOUDY = { type: 'sky', cloudTexture: { type: 'fractal' } };
const DISC = { type: 'ramp', rampType: 'circular', interpolation: 'none', stops: stops(1, 0, 0) };

const SHOWN_WITH = {
  file: { image: 'chart.png' },
  bulge: TILED,
  checker: TILED,
  grid: TILED,
  stencil: { image: CHART, mask: DISC },
  water: { rippleTime: 0.2 },
  volume: { sequence: 'chart.png' },
  ball: { image: CHART },
  cube: { right: '#e4572e', left: '#35b58a', top: '#2e6fd8', bottom: '#f3c13a', front: 'white', back: CHART },
  sky: CLOUDY,
  sphere: { source: CHART },
  utility: { rgbMult: 0.5, rgbOffset: 0.5 },
};
const SHAPES = { curvature: () => engine.torus(1, 0.6), highlight: engine.torus, snow: engine.torus };

const folder = mkdtempSync(join(tmpdir(), 'sq-swatches-'));

function read(definition) {
  writeFileSync(join(folder, 'a.texture.json'), JSON.stringify(definition));
  const listed = readdirSync(folder).map((path) => ({
    path,
    location: join(folder, path),
    size: statSync(join(folder, path)).size,
  }));
  const files = new engine.AssetFiles(listed);
  const texture = new engine.LookReader(files).read('a.texture.json', engine.TEXTURE);
  return [{ texture, target: 'color', untextured: 0.2 }, engine.createLoadContext(files)];
}

const bake = (how, definition) => how(...read(definition), { width: SIDE, height: SIDE });

async function render(definition, geometry) {
  const material = engine.createMaterial({ baseColor: await engine.graphOf(...read(definition)), specular: 0.5 });
  const instances = [{ name: 'shape', geometry, material, worldFromObject: engine.IDENTITY }];
  const shot = { scene: { instances, lights: [], cameras: [], up: 'y' }, lighting: { type: 'studio' } };
  let poster;
  const sink = { frame() {}, poster: (picture) => (poster = picture) };
  await engine.previewSubject(
    { shotAt: () => shot },
    { ...engine.DEFAULT_PREVIEW_SETTINGS, size: SIDE, frames: 1 },
    sink,
  );
  return poster;
}

function swatchOf({ name, family, needsShape }) {
  const definition = { type: name, ...SHOWN_WITH[name] };
  const how = family === 'environment' ? engine.bakeBall : engine.bakeFlat;
  const picture = async () =>
    needsShape
      ? render(definition, (SHAPES[name] ?? engine.sphere)())
      : engine.withDepth(await bake(how, definition), 8);
  return { label: name, caption: family, picture };
}

const projectionSwatch = (mapping) => ({
  label: mapping,
  caption: 'projection',
  picture: () =>
    render(
      {
        type: 'projection',
        mapping,
        source: mapping === 'environment' ? { ...CHART, uRepeat: 12, vRepeat: 6 } : CHART,
      },
      engine.roundedCube(2, 0.7),
    ),
});

try {
  await engine.writeImage(join(folder, 'chart.png'), await bake(engine.bakeFlat, CHART));
  const textures = engine.TEXTURE_TYPES.filter(({ name }) => name !== 'projection').map(swatchOf);
  const sheet = await engine.layOutSheet(
    [...textures, ...Object.keys(engine.PROJECTIONS).map(projectionSwatch)],
    COLUMNS,
    SIDE,
  );
  await sharp(sheet)
    .webp({ quality: 82 })
    .toFile(join(import.meta.dirname, '../docs/images/texture-swatches.webp'));
} finally {
  rmSync(folder, { recursive: true });
}
