import type { GLTF } from '@gltf-transform/core';
import { decodeText } from '../../../fileio/text.ts';
import { messageOf, SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';

/** A glTF or GLB file with its buffers in hand. */
export interface GltfFile {
  path: string;
  json: GLTF.IGLTF;
  /** A buffer that only stands in for compressed data is empty. */
  buffers: Uint8Array[];
}

const GLB = { magic: 'glTF', version: 4, length: 8, firstChunk: 12, chunkType: 4, chunkData: 8 };

export function readGltfFile(path: string, files: AssetFiles): GltfFile {
  const bytes = files.read(path);
  const chunks = bytes.toString('latin1', 0, 4) === GLB.magic ? splitGlb(bytes, path) : new Map([['JSON', bytes]]);
  const json = parseJson(chunks.get('JSON') ?? Buffer.alloc(0), path);
  const buffers = (json.buffers ?? []).map(({ uri, byteLength }, index) => {
    if (uri === undefined) return (index === 0 && chunks.get('BIN\0')) || new Uint8Array(0);
    const buffer = dataUriBytes(uri) ?? readExternal(uri, path, files);
    if (buffer.length < byteLength)
      throw new SqError('bad-file', text.models.truncated(uri.startsWith('data:') ? path : uri));
    return buffer;
  });
  return { path, json, buffers };
}

/** The value of an extension on any glTF object. */
export function extensionOf<Value>(owner: GLTF.IProperty | undefined, name: string): Value | undefined {
  return owner?.extensions?.[name] as Value | undefined;
}

/** The member of one of the file's lists that an index names. */
export function member<Item>(list: readonly Item[] | undefined, index: number, listName: string, path: string): Item {
  const item = Number.isInteger(index) ? list?.[index] : undefined;
  if (item === undefined) throw new SqError('bad-file', text.models.missingMember(path, `${listName}[${index}]`));
  return item;
}

export function bufferViewBytes({ json, buffers, path }: GltfFile, index: number): Uint8Array {
  const { buffer, byteOffset = 0, byteLength } = member(json.bufferViews, index, 'bufferViews', path);
  const bytes = member(buffers, buffer, 'buffers', path).subarray(byteOffset, byteOffset + byteLength);
  if (bytes.length !== byteLength) throw new SqError('bad-file', text.models.truncated(path));
  return bytes;
}

export function dataUriBytes(uri: string): Uint8Array | undefined {
  return uri.startsWith('data:') ? Buffer.from(uri.slice(uri.indexOf(',') + 1), 'base64') : undefined;
}

/** URIs should be percent-encoded, but some exporters write the name as it is, `%` and all. */
export function writtenPath(uri: string, from: string, files: AssetFiles): string {
  try {
    const decoded = decodeURIComponent(uri);
    return decoded !== uri && files.resolve(uri, from) ? uri : decoded;
  } catch {
    return uri;
  }
}

function readExternal(uri: string, path: string, files: AssetFiles): Uint8Array {
  const found = files.resolve(writtenPath(uri, path, files), path);
  if (!found) throw new SqError('not-found', text.models.missingBuffer(path, uri));
  return files.read(found);
}

function splitGlb(bytes: Buffer, path: string): Map<string, Buffer> {
  const truncated = (): SqError => new SqError('bad-file', text.models.truncated(path));
  if (bytes.length < GLB.firstChunk) throw truncated();
  const version = bytes.readUInt32LE(GLB.version);
  if (version !== 2) throw new SqError('bad-file', text.models.unreadVersion(path, `glTF ${version}`));
  const length = bytes.readUInt32LE(GLB.length);
  if (length > bytes.length) throw truncated();

  const chunks = new Map<string, Buffer>();
  for (let at = GLB.firstChunk; at + GLB.chunkData <= length && chunks.size < 2; ) {
    const start = at + GLB.chunkData;
    const type = bytes.toString('latin1', at + GLB.chunkType, start);
    at = start + bytes.readUInt32LE(at);
    if (at > bytes.length) throw truncated();
    chunks.set(type, bytes.subarray(start, at));
  }
  return chunks;
}

function parseJson(bytes: Uint8Array, path: string): GLTF.IGLTF {
  const source = decodeText(bytes).replaceAll('\0', '').trim();
  if (!source.startsWith('{')) throw new SqError('bad-file', text.models.wrongFormat(path, 'glTF'));
  let json: Partial<GLTF.IGLTF>;
  try {
    json = JSON.parse(source);
  } catch (cause) {
    const message = source.endsWith('}') ? text.models.damaged(path, messageOf(cause)) : text.models.truncated(path);
    throw new SqError('bad-file', message, { cause });
  }
  const version = json.asset?.version;
  if (version === undefined) throw new SqError('bad-file', text.models.wrongFormat(path, 'glTF'));
  if (!/^2\b/.test(version)) throw new SqError('bad-file', text.models.unreadVersion(path, `glTF ${version}`));
  return json as GLTF.IGLTF;
}
