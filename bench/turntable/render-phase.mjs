// Prints the seconds from a loaded model to the last picture of its default preview. That takes in starting threads,
// compiling the kernels and baking. It leaves out encoding, which uses spare cores whatever SQ_THREADS says.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { loadSource } from '../../scripts/load-source.mjs';

const engine = await loadSource(
  [
    'base/asset-files',
    'formats/load-context',
    'scene/preview-settings',
    'render/driver',
    'jobs/previewers/models/model',
  ]
    .map((name) => `export * from './engine/${name}.ts';`)
    .join(''),
);
const location = process.argv[2];
const path = basename(location);
const settings = engine.DEFAULT_PREVIEW_SETTINGS;
const files = new engine.AssetFiles([{ path, location, size: statSync(location).size }]);
const context = { ...engine.createLoadContext(files, settings), name: path, settings };
const { subject } = await engine.modelPreviewer({ files: [path] }, context);

let pictures = 0;
const count = async () => void pictures++;
const began = performance.now();
await engine.previewSubject(subject, settings, { poster: count, frame: count });
if (pictures !== 1 + settings.frames) throw new Error(`Only ${pictures} pictures of ${path} were drawn`);
console.log((performance.now() - began) / 1000);
