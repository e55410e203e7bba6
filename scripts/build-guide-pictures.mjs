// Renders the pictures of the manual into docs/images/. With names, such as `hair motion`, only those.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { freshLibrary, PROJECT } from './example-library.mjs';
import { followTutorial } from './follow-tutorial.mjs';

const GAP = 8;
/** Behind whatever is transparent. */
const BACKDROP = '#e9eaec';

const { home, sq } = freshLibrary('guide-pictures');
mkdirSync(home, { recursive: true });
let renders = 0;

/** `scene` is a file under examples/, or what a scene file would hold. Returns the picture's path. */
function render(scene, size, ...flags) {
  const picture = join(home, `${++renders}.png`);
  const source = typeof scene === 'string' ? `examples/${scene}` : join(home, `${renders}.scene.json`);
  if (typeof scene !== 'string') writeFileSync(source, JSON.stringify(scene));
  sq('render', source, '-o', picture, '--size', size, ...flags);
  return picture;
}

const example = (path) => join(PROJECT, 'examples', path);
const ball = (translate, shader, radius = 1) => ({ type: 'sphere', radius, translate, shader });
const floor = (shader) => ({ type: 'plane', size: [200, 200], shader });

const NIGHT = {
  objects: [floor({ color: '#59607a' }), { type: 'model', file: example('rocket/rocket.obj'), height: 3 }],
  lights: [
    { type: 'ambient', color: '#8fa3ff', intensity: 0.15 },
    {
      type: 'spot',
      position: [-2.5, 6.5, 1.5],
      intensity: 7,
      spread: 38,
      penumbra: 6,
      shadows: true,
      fog: { intensity: 0.5 },
    },
    { use: example('lights/searchlight.light.json'), position: [2, 3.6, 1] },
  ],
  environment: { color: '#0b0f1e' },
  cameras: [{ position: [0, 2.2, 10], lookAt: [0, 2, 0], angleOfView: 38 }],
};

const ROW_OF_BALLS = {
  objects: [
    floor({ color: { type: 'checker', uRepeat: 100, vRepeat: 100, color1: '#e6e1d6', color2: '#6d7480' } }),
    ...['#e8a33d', '#3fb0b8', '#d9482b', '#5a7fd6', '#7fb24a'].map((color, at) =>
      ball([-1.1 + at * 1.1, 0.6, 3 - at * 2.4], { model: 'blinn', color, reflectivity: 0 }, 0.6),
    ),
  ],
  lights: [
    { type: 'ambient', intensity: 0.4 },
    { type: 'directional', position: [-4, 6, 5], shadows: true },
  ],
  environment: { color: '#cfd8e3' },
  cameras: [{ position: [-0.6, 2, 8], lookAt: [0, 0.6, 0.6], depthOfField: true, fStop: 1.4, unitsPerFoot: 14 }],
};

const SHADERS = {
  objects: [
    floor({ color: '#b9bcc4' }),
    ...[
      { model: 'lambert', color: '#d9482b' },
      { model: 'phong', color: '#d9482b', reflectivity: 0 },
      { model: 'blinn', color: '#d9482b', reflectivity: 0 },
      { model: 'blinn', color: '#d9482b', reflectivity: 0.4, clearcoat: true },
      { model: 'pbr', baseColor: '#d9482b', metallic: 1, roughness: 0.3 },
    ].map((shader, at) => ball([(at - 2) * 2.4, 1, 0], shader)),
  ],
  lights: [{ type: 'directional', position: [-4, 6, 5], intensity: 0.9, shadows: true, softShadows: true }],
  environment: { use: example('environments/fair-weather.environment.json'), illumination: 0.4 },
  cameras: [{ position: [0, 7, 24], lookAt: [0, 0.9, 0], angleOfView: 30, fit: 'horizontal' }],
  render: { mode: 'raytrace' },
};

/** What the still life uses by its pin. */
const STILL_LIFE_LOOKS = [
  ...['marble', 'walnut', 'hammered-gold', 'sea-glass'].map((name) => `shaders/${name}.shader.json`),
  'textures/tartan',
  'lights/window.light.json',
];

/** Each gives pictures of one height, to be laid side by side, for one or more files. */
const PICTURES = {
  effects: () => ({
    effects: [
      render(NIGHT, '400x400'),
      render(ROW_OF_BALLS, '400x400'),
      render('scenes/toon-rocket.scene.json', '400x400', '--frames', '6'),
    ],
  }),
  hair: () => ({
    hair: ['2', '8', '16'].map((frame) => render('furry-ball/furry-ball.scene.json', '400x400', '--frames', frame)),
  }),
  motion: () => ({
    motion: Object.entries({ fountain: 30, 'smoke-vortex': 30, flag: 20, jelly: 10 }).map(([name, frame]) =>
      render(`scenes/${name}.scene.json`, '320x320', '--frames', String(frame)),
    ),
  }),
  shading: () => ({ shading: [render(SHADERS, '1200x320')] }),
  'path-tracing': () => {
    for (const look of STILL_LIFE_LOOKS) sq('publish', `examples/${look}`, '--pin', 'previs', '--preview', 'none');
    const ways = [
      ['--mode', 'raycast'],
      ['--mode', 'raytrace'],
      ['--samples', '48'],
    ];
    return { 'path-tracing': ways.map((flags) => render('scenes/still-life.scene.json', '420x340', ...flags)) };
  },
  async tutorial() {
    const folder = join(home, 'tutorial');
    await followTutorial(folder);
    const poster = (asset, version) => join(folder, 'home/library', asset, `.v000${version}/thumbnails/poster.png`);
    return {
      'tutorial-versions': [poster('model/rocket', 1), poster('model/rocket', 2)],
      'tutorial-scene': [join(folder, 'work/launch.png')],
      'tutorial-sheet': [join(folder, 'work/sheet.png')],
    };
  },
};

async function saveSideBySide(name, files) {
  const panels = [];
  let [left, height] = [0, 0];
  for (const file of files) {
    const { data, info } = await sharp(file).flatten({ background: BACKDROP }).toBuffer({ resolveWithObject: true });
    panels.push({ input: data, left, top: 0 });
    [left, height] = [left + info.width + GAP, info.height];
  }
  await sharp({ create: { width: left - GAP, height, channels: 3, background: 'white' } })
    .composite(panels)
    .jpeg({ quality: 84, mozjpeg: true })
    .toFile(join(PROJECT, 'docs/images', `${name}.jpg`));
}

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(PICTURES)) {
  if (!PICTURES[name]) throw new Error(`Choose among: ${Object.keys(PICTURES).join(', ')}`);
  for (const [file, panels] of Object.entries(await PICTURES[name]())) await saveSideBySide(file, panels);
}
