import { isAssetUri } from '../written-path.ts';
import { jsonStrings, spellJson } from './json-strings.ts';
import type { ScannedFile, Scanner } from './scanner.ts';
import { type Span, splice } from './spans.ts';
import { byteChunks, bytesAt, textChunks } from './text-chunks.ts';

/** Offsets in a GLB, whose first chunk is the JSON. */
const GLB = { length: 8, jsonLength: 12, json: 20, alignment: 4 };

export const gltf: Scanner = {
  mentions(file) {
    const header = glbHeader(file);
    return uris(header ? jsonChunk(file, header) : textChunks(file));
  },
  relink(file, paths) {
    const header = glbHeader(file);
    return header ? relinkGlb(file, header, paths) : splice(textChunks(file), uris(textChunks(file)), paths);
  },
};

async function* uris(json: AsyncIterable<Buffer>): AsyncGenerator<Span> {
  for await (const { value, keys, start, end } of jsonStrings(json)) {
    if (keys.length !== 2 || keys[1] !== 'uri' || !['buffers', 'images'].includes(keys[0])) continue;
    if (/^data:/i.test(value) && !isAssetUri(value)) continue;
    const written = decoded(value);
    yield { written, literal: written === value ? undefined : value, start, end, spell };
  }
}

function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

const spell = (path: string): string => spellJson(path.split('/').map(encodeURIComponent).join('/'));

function glbHeader(file: ScannedFile): Buffer | undefined {
  const header = bytesAt(file, 0, GLB.json);
  return header.length === GLB.json && header.toString('latin1', 0, 4) === 'glTF' ? header : undefined;
}

const jsonEnd = (header: Buffer): number => GLB.json + header.readUInt32LE(GLB.jsonLength);

const jsonChunk = (file: ScannedFile, header: Buffer): AsyncIterable<Buffer> =>
  byteChunks(file, GLB.json, jsonEnd(header));

/** The header states lengths, so the new JSON is made twice: to measure it, and to write it. */
async function* relinkGlb(
  file: ScannedFile,
  header: Buffer,
  paths: ReadonlyMap<string, string>,
): AsyncGenerator<Uint8Array> {
  const json = (): AsyncIterable<Uint8Array> => splice(jsonChunk(file, header), uris(jsonChunk(file, header)), paths);
  let length = 0;
  for await (const piece of json()) length += piece.length;
  const padded = Math.ceil(length / GLB.alignment) * GLB.alignment;
  const changed = Buffer.from(header);
  changed.writeUInt32LE(padded, GLB.jsonLength);
  changed.writeUInt32LE(header.readUInt32LE(GLB.length) + jsonEnd(changed) - jsonEnd(header), GLB.length);
  yield changed;
  yield* json();
  yield Buffer.alloc(padded - length, ' ');
  yield* byteChunks(file, jsonEnd(header));
}
