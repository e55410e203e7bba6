import { damaged } from '../decoder.ts';

export interface ExrChannel {
  name: string;
  type: 'uint' | 'half' | 'float';
  xSampling: number;
  ySampling: number;
  /** Tells lossy codecs that the values are already spaced as the eye sees them. */
  isPerceptual: boolean;
}

export interface ExrWindow {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface ExrPart {
  name: string;
  channels: ExrChannel[];
  dataWindow: ExrWindow;
  displayWindow: ExrWindow;
  /** Every attribute's value as it is stored. */
  attributes: Map<string, Buffer>;
}

export interface ExrHeader {
  parts: ExrPart[];
  isMultiPart: boolean;
  isTiled: boolean;
  /** Where the tables of chunk offsets begin. */
  length: number;
}

const TILED_FLAG = 0x02;
const MULTI_PART_FLAG = 0x10;
const CHANNEL_TYPES = ['uint', 'half', 'float'] as const;
const CHANNEL_RECORD_BYTES = 16;

/** Needs only the start of the file. Throws if that is damaged or cut short. */
export function readExrHeader(bytes: Buffer): ExrHeader {
  const isMultiPart = (bytes[5] & MULTI_PART_FLAG) !== 0;
  const parts: ExrPart[] = [];
  let at = 8;
  do {
    const attributes = new Map<string, Buffer>();
    while (bytes[at] !== 0) {
      const [name, afterName] = readName(bytes, at);
      const [, afterType] = readName(bytes, afterName);
      at = afterType + 4 + bytes.readUInt32LE(afterType);
      attributes.set(name, bytes.subarray(afterType + 4, at));
    }
    at++;
    parts.push(toPart(attributes));
  } while (isMultiPart && bytes[at] !== 0);
  return { parts, isMultiPart, isTiled: (bytes[5] & TILED_FLAG) !== 0, length: isMultiPart ? at + 1 : at };
}

function toPart(attributes: Map<string, Buffer>): ExrPart {
  const [channels, data] = [attributes.get('channels'), attributes.get('dataWindow')];
  if (!channels || !data) throw damaged();
  return {
    name: attributes.get('name')?.toString() ?? '',
    channels: readChannels(channels),
    dataWindow: readWindow(data),
    displayWindow: readWindow(attributes.get('displayWindow') ?? data),
    attributes,
  };
}

function readName(bytes: Buffer, start: number): [name: string, next: number] {
  const end = bytes.indexOf(0, start);
  if (end < 0) throw damaged();
  return [bytes.toString('utf8', start, end), end + 1];
}

function readChannels(bytes: Buffer): ExrChannel[] {
  const channels: ExrChannel[] = [];
  for (let at = 0; bytes[at] !== 0; ) {
    const [name, record] = readName(bytes, at);
    const type = CHANNEL_TYPES[bytes.readUInt32LE(record)];
    const [xSampling, ySampling] = [bytes.readInt32LE(record + 8), bytes.readInt32LE(record + 12)];
    if (!type || xSampling < 1 || ySampling < 1) throw damaged();
    channels.push({ name, type, xSampling, ySampling, isPerceptual: bytes[record + 4] !== 0 });
    at = record + CHANNEL_RECORD_BYTES;
  }
  return channels;
}

function readWindow(bytes: Buffer): ExrWindow {
  const [x, y, right, bottom] = [0, 4, 8, 12].map((at) => bytes.readInt32LE(at));
  return { x, y, width: right - x + 1, height: bottom - y + 1 };
}
