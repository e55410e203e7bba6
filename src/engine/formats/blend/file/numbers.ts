type Read = (view: DataView, at: number, littleEndian: boolean) => number;

export interface NumberType {
  bytes: number;
  read: Read;
}

const uint8: NumberType = { bytes: 1, read: (view, at) => view.getUint8(at) };
const int16: NumberType = { bytes: 2, read: (view, at, little) => view.getInt16(at, little) };
const uint16: NumberType = { bytes: 2, read: (view, at, little) => view.getUint16(at, little) };
const int32: NumberType = { bytes: 4, read: (view, at, little) => view.getInt32(at, little) };
const uint32: NumberType = { bytes: 4, read: (view, at, little) => view.getUint32(at, little) };

/** By the names that files give them. Blender compiles `char` as unsigned. */
export const NUMBER_TYPES = {
  char: uint8,
  uchar: uint8,
  uint8_t: uint8,
  bool: uint8,
  int8_t: { bytes: 1, read: (view, at) => view.getInt8(at) },
  short: int16,
  int16_t: int16,
  ushort: uint16,
  uint16_t: uint16,
  int: int32,
  int32_t: int32,
  long: int32,
  uint: uint32,
  uint32_t: uint32,
  ulong: uint32,
  float: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  double: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
  int64_t: { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64_t: { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
} satisfies Record<string, NumberType>;

const BY_NAME = new Map<string, NumberType>(Object.entries(NUMBER_TYPES));

export const numberType = (name: string): NumberType | undefined => BY_NAME.get(name);

/** `count` records, `stride` bytes apart, of which each has `width` numbers at `offset`. */
export interface NumberRun {
  type: NumberType;
  offset: number;
  width: number;
  stride: number;
  count: number;
}

export function copyNumbers<T extends { [index: number]: number }>(
  into: T,
  bytes: Buffer,
  { type, offset, width, stride, count }: NumberRun,
  littleEndian: boolean,
): T {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let record = 0, next = 0; record < count; record++) {
    const start = offset + record * stride;
    for (let part = 0; part < width; part++) into[next++] = type.read(view, start + part * type.bytes, littleEndian);
  }
  return into;
}
