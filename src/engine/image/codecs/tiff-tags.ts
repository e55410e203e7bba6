/** Bytes for each type of whole number. A rational is two of type 4. */
const WIDTHS: Record<number, number> = { 1: 1, 3: 2, 4: 4, 5: 4, 16: 8 };
const RATIONAL = 5;
const MOST_VALUES = 64;

/** The short numeric tags of the first page of a TIFF or BigTIFF, by number. */
export function readTiffTags(bytes: Buffer): Map<number, number[]> {
  const isLittle = bytes[0] === 0x49;
  const read = (at: number, width: number): number => {
    if (width === 8) return Number(isLittle ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return isLittle ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
  };
  const [word, countWidth] = read(2, 2) === 43 ? [8, 8] : [4, 2];
  const table = read(word, word);
  const tags = new Map<number, number[]>();
  for (let left = read(table, countWidth), at = table + countWidth; left > 0; left--, at += 4 + 2 * word) {
    const type = read(at + 2, 2);
    const [width, length] = [WIDTHS[type], read(at + 4, word) * (type === RATIONAL ? 2 : 1)];
    if (!width || length > MOST_VALUES) continue;
    const start = width * length > word ? read(at + 4 + word, word) : at + 4 + word;
    if (start + width * length > bytes.length) continue;
    const values = Array.from({ length }, (_, index) => read(start + index * width, width));
    tags.set(read(at, 2), type === RATIONAL ? [values[0] / values[1]] : values);
  }
  return tags;
}
