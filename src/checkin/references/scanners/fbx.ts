import { fbxBinary } from './fbx-binary.ts';
import { fbxText } from './fbx-text.ts';
import type { ScannedFile, Scanner } from './scanner.ts';
import { bytesAt } from './text-chunks.ts';

const BINARY_MAGIC = 'Kaydara FBX Binary';

const formOf = (file: ScannedFile): Scanner =>
  bytesAt(file, 0, BINARY_MAGIC.length).toString('latin1') === BINARY_MAGIC ? fbxBinary : fbxText;

export const fbx: Scanner = {
  mentions: (file) => formOf(file).mentions(file),
  relink: (file, paths) => formOf(file).relink(file, paths),
};
