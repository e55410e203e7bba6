// Publishes every example, and saves sq's contact sheet of them as docs/images/examples.jpg.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { freshLibrary, PROJECT } from './example-library.mjs';

/** Scenes come last, since they use the others. Every other folder is one asset. */
const SHELVES = ['shaders', 'textures', 'lights', 'environments', 'scenes'];
const WIDTH = 1760;

const inside = (folder) => readdirSync(join(PROJECT, folder)).map((name) => `${folder}/${name}`);
const shelves = SHELVES.map((name) => `examples/${name}`);
const assets = [...inside('examples').filter((path) => !shelves.includes(path)), ...shelves.flatMap(inside)];

const { home, sq } = freshLibrary('examples');
for (const asset of assets)
  sq('publish', asset, '--gather', '--pin', 'previs', '--size', '256', '--frames', '1', '--quality', 'high');
const sheet = join(home, 'sheet.png');
sq('list-assets', '--sheet', sheet);

mkdirSync(join(PROJECT, 'docs/images'), { recursive: true });
await sharp(sheet).resize(WIDTH).jpeg({ quality: 84, mozjpeg: true }).toFile(join(PROJECT, 'docs/images/examples.jpg'));
