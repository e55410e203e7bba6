import { toUtf8 } from '../../../fileio/text.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { parseCrateLayer } from './crate-layer.ts';
import { CRATE_MAGIC } from './crate-tables.ts';
import type { PrimSpec } from './layer.ts';
import { parseTextLayer } from './text-layer.ts';

/** Room for the header and for blank lines that an editor put before it. */
const HEADER_BYTES = 256;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isCrate(bytes: Uint8Array): boolean {
  return asBuffer(bytes).toString('latin1', 0, CRATE_MAGIC.length) === CRATE_MAGIC;
}

export function isPackage(bytes: Uint8Array): boolean {
  return asBuffer(bytes).toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** The bytes of a text layer as UTF-8, however it was saved. */
export function layerText(bytes: Uint8Array): Buffer {
  const utf8 = asBuffer(toUtf8(bytes));
  if (!/^\s*#(usda|sdf)\b/i.test(utf8.toString('utf8', 0, HEADER_BYTES)))
    throw new SqError('bad-file', text.usd.notUsd());
  return utf8;
}

/**
 * Parses a text or binary layer, whichever its content is, and returns its root.
 *
 * Both parsers are our own because three's cannot serve composition: its text parser goes by lines and drops list
 * edits, its binary parser skips references and payloads, and neither knows sublayers or limits what it allocates.
 */
export function parseLayer(bytes: Uint8Array): PrimSpec {
  return isCrate(bytes) ? parseCrateLayer(asBuffer(bytes)) : parseTextLayer(layerText(bytes));
}
