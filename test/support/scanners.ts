import { statSync } from 'node:fs';
import { join } from 'node:path';
import { scannerFor } from '../../src/checkin/references/scanners/table.ts';
import { scratchFolder, writeTree } from './folders.ts';

export function fileOf(name, content, folder = scratchFolder()) {
  const location = join(writeTree(folder, { [name]: content }), name);
  return { path: name, location, size: statSync(location).size };
}

export async function mentionsIn(name, file) {
  const found = new Set();
  for await (const { written } of (await scannerFor(name)).mentions(file)) found.add(written);
  return [...found];
}

export const mentions = (name, content) => mentionsIn(name, fileOf(name, content));

export async function relinked(name, content, paths) {
  const pieces = [];
  const scanner = await scannerFor(name);
  for await (const piece of scanner.relink(fileOf(name, content), new Map(paths))) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}
