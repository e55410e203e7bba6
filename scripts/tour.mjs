// `npm start`: publishes a few of the examples into a scratch library, then a scene that uses them by pin.
import { join } from 'node:path';
import { freshLibrary, PROJECT } from './example-library.mjs';

const LOOKS = [
  'shaders/marble.shader.json',
  'shaders/walnut.shader.json',
  'shaders/hammered-gold.shader.json',
  'shaders/sea-glass.shader.json',
  'textures/tartan',
  'lights/window.light.json',
];
/** Half the usual size, so that the tour is quick. */
const SMALL = ['--size', '256'];

const { home, sq } = freshLibrary('tour');
const sheet = join('scratch', 'tour', 'examples.png');
const picture = join('scratch', 'tour', 'still-life.png');

sq('publish', 'examples/rocket', '-k', 'example', '-n', 'first pass');
sq('pin', 'previs');
for (const look of LOOKS) sq('publish', `examples/${look}`, '-k', 'example', '--pin', 'previs', ...SMALL);
sq('publish', 'examples/scenes/still-life.scene.json', '-k', 'example', ...SMALL, '--frames', '12');
sq('deps', 'still-life');
sq('render', 'still-life', '-o', picture, '--size', '640');
sq('search', 'example', '--sheet', sheet);

console.log(`
All the posters are in one picture: ${join(PROJECT, sheet)}
The scene, larger: ${join(PROJECT, picture)}
Each turntable.webp above plays in a browser, and examples/ has more to publish. To go on exploring:
  SQ_HOME="${home}" node dist/sq.cjs --help`);
