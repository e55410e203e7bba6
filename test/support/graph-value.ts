// The meaning of a texture graph at one point, written plainly, to check the graphs that loaders build.

const LANEWISE = {
  ...Object.fromEntries(
    ['abs', 'floor', 'sign', 'sqrt', 'exp', 'log', 'sin', 'cos', 'acos', 'min', 'max', 'atan2'].map((name) => [
      name,
      Math[name],
    ]),
  ),
  fract: (x) => x - Math.floor(x),
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  modulo: (a, b) => a - b * Math.floor(a / b),
  power: (a, b) => a ** b,
  step: (edge, x) => Number(x >= edge),
  mix: (a, b, t) => a + (b - a) * t,
  clamp: (x, low, high) => Math.min(high, Math.max(low, x)),
  smoothstep(low, high, x) {
    const t = Math.min(1, Math.max(0, (x - low) / (high - low)));
    return t * t * (3 - 2 * t);
  },
};
const OF_VECTORS = {
  dot: (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2],
  length: (a) => Math.hypot(a[0], a[1], a[2]),
  normalize: (a) => a.slice(0, 3).map((lane) => lane / Math.hypot(a[0], a[1], a[2])),
  cross: (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]],
};
const POINT = { uv0: [0.25, 0.75], color: 1, objectPosition: [0.1, 0.2, 0.3], objectNormal: [0, 0, 1] };

/** Four lanes. Images give their nearest pixel, and any noise is the x of its position, which is easy to predict. */
export function graphValue(input, point = {}) {
  const of = (source) => graphValue(source, point);
  if (typeof input === 'number') return [input, input, input, input];
  if (Array.isArray(input)) return [input[0], input[1], input[2] ?? 0, input[3] ?? 1];
  if (input.node === 'attribute') return of({ ...POINT, ...point }[input.name] ?? [0, 0, 1]);
  if (input.node === 'noise') return of(of(input.position)[0]);
  if (input.node === 'combine') return of(input.inputs.map((source) => of(source)[0]));
  if (input.node === 'swizzle') {
    const picked = [...input.lanes].map((letter) => of(input.input)['rgba'.indexOf(letter)]);
    return of(picked.length === 1 ? picked[0] : picked);
  }
  if (input.node === 'math') {
    const values = input.inputs.map(of);
    if (OF_VECTORS[input.operation]) return of(OF_VECTORS[input.operation](...values));
    return [0, 1, 2, 3].map((lane) => LANEWISE[input.operation](...values.map((value) => value[lane])));
  }
  const [u, v] = of(input.uv ?? { node: 'attribute', name: 'uv0' });
  const [a, b, c, d, e, f] = input.transform ?? [1, 0, 0, 1, 0, 0];
  const image = input.image ?? input.tiles.get(1001 + Math.floor(u) + 10 * Math.floor(v));
  return image ? pixelAt(image, a * u + c * v + e, b * u + d * v + f) : input.fallback;
}

function pixelAt({ width, height, pixels, colorSpace }, u, v) {
  const at =
    4 * ((height - 1 - Math.floor(LANEWISE.fract(v) * height)) * width + Math.floor(LANEWISE.fract(u) * width));
  const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  return [...pixels.subarray(at, at + 4)].map((byte, lane) =>
    colorSpace === 'srgb' && lane < 3 ? linear(byte / 255) : byte / 255,
  );
}
