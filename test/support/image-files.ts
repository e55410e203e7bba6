/** Writers for the simple formats that sharp cannot make. Each takes a picture from `paint`. */

const rowsOf = ({ width, height, pixels }) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x + 1))]),
  );

export function bmpFile(picture, { topDown = false } = {}) {
  const header = Buffer.alloc(54);
  header.write('BM');
  for (const [at, value] of [
    [10, 54],
    [14, 40],
    [18, picture.width],
    [22, topDown ? -picture.height : picture.height],
    [26, 1 + (24 << 16)],
  ])
    header.writeInt32LE(value, at);
  const rows = rowsOf(picture).map((row) =>
    Buffer.from([...row.flatMap(([r, g, b]) => [b, g, r]), ...Array(picture.width % 4).fill(0)]),
  );
  return Buffer.concat([header, ...(topDown ? rows : rows.reverse())]);
}

export function tgaFile(picture, { packed = false, topDown = false, alphaBits = 8 } = {}) {
  const { width, height } = picture;
  const header = [
    0,
    0,
    packed ? 10 : 2,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    width,
    width >> 8,
    height,
    height >> 8,
    32,
    alphaBits + (topDown ? 32 : 0),
  ];
  const rows = topDown ? rowsOf(picture) : rowsOf(picture).reverse();
  return Buffer.from([
    ...header,
    ...rows.flat().flatMap(([r, g, b, a], at) => [...(packed ? [at % 2 ? 0 : 128] : []), b, g, r, a]),
  ]);
}

/** With `transparent`, the fourth channel is the picture's transparency; without, a saved selection. */
export function psdFile(picture, { bits = 8, packed = false, transparent = false } = {}) {
  const header = Buffer.alloc(46);
  header.write('8BPS');
  const fields = [
    [4, 1],
    [12, 4],
    [16, picture.height],
    [20, picture.width],
    [22, bits],
    [24, 3],
    [36, 8],
    [40, 4],
    [42, transparent ? -1 : 1],
  ];
  for (const [at, value] of fields) header.writeInt16BE(value, at);
  const overWhite = (pixel, lane) =>
    transparent && lane < 3 ? Math.round(255 - ((255 - pixel[lane]) * pixel[3]) / 255) : pixel[lane];
  const rows = [0, 1, 2, 3]
    .flatMap((lane) =>
      rowsOf(picture).map((row) => row.flatMap((pixel) => Array(bits / 8).fill(overWhite(pixel, lane)))),
    )
    .map((row) => (packed ? [row.length - 1, ...row] : row));
  const counts = packed ? rows.flatMap((row) => [0, row.length]) : [];
  return Buffer.concat([header, Buffer.from([0, Number(packed), ...counts, ...rows.flat()])]);
}

/** As little of a .blend file as holds a thumbnail, and optionally the path of a linked library. */
export function blendFile(picture, { header = 'BLENDER-v304' } = {}) {
  const [headBytes, lengthAt] = header.length > 12 ? [32, 16] : [header[7] === '_' ? 20 : 24, 4];
  const block = (code, body) => {
    const head = Buffer.alloc(headBytes);
    head.write(code);
    head.writeUInt32LE(body.length, lengthAt);
    return Buffer.concat([head, body]);
  };
  const size = Buffer.from(Uint32Array.of(picture.width, picture.height).buffer);
  return Buffer.concat([
    Buffer.from(header),
    block('REND', Buffer.alloc(72)),
    block('TEST', Buffer.concat([size, Buffer.from(rowsOf(picture).reverse().flat(2))])),
    block('ENDB', Buffer.alloc(0)),
  ]);
}

/** An 8 by 8 UASTC texture with two mip levels, each of one colour. */
export function ktx2File(colors) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const solidBlock = (color) => {
    const block = Buffer.alloc(16);
    block.writeBigUInt64LE((BigInt(Buffer.from(color).readUInt32LE()) << 5n) | 0x17n);
    return block;
  };
  const descriptor = words(44, 0, 2 + (40 << 16), 166 + (1 << 8) + (2 << 16), 0x0303, 16, 0, 127 << 16, 0, 0, -1);
  return Buffer.concat([
    Buffer.from('\xabKTX 20\xbb\r\n\x1a\n', 'latin1'),
    words(0, 1, 8, 8, 0, 0, 1, 2, 0, 128, descriptor.length, 0, 0, 0, 0, 0, 0),
    words(192, 0, 64, 0, 64, 0, 176, 0, 16, 0, 16, 0),
    descriptor,
    words(0),
    solidBlock(colors[1]),
    ...Array(4).fill(solidBlock(colors[0])),
  ]);
}
