// WebAssembly's own `min` and `max` are slow, because of their rules for NaN. These give the bound for NaN.

export function atLeast(value: f32, bound: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(bound), f32x4.splat(value)), 0);
}

export function atMost(value: f32, bound: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.splat(bound), f32x4.splat(value)), 0);
}

export function clamp(value: f32, low: f32, high: f32): f32 {
  return atMost(atLeast(value, low), high);
}
export function clampUnit(value: f32): f32 {
  return clamp(value, 0, 1);
}
export function lerp(a: f32, b: f32, t: f32): f32 {
  return a + (b - a) * t;
}
export function square(value: f32): f32 {
  return value * value;
}
export function oneMinus(value: f32): f32 {
  return <f32>1 - value;
}

export function fract(value: f32): f32 {
  return value - floor(value);
}

export function smoothstep(low: f32, high: f32, value: f32): f32 {
  const t = clampUnit((value - low) / (high - low));
  return t * t * (<f32>3 - t * 2);
}

/** Exact at powers of two and linear between them: enough to choose a level of detail. */
export function roughLog2(value: f32): f32 {
  return <f32>reinterpret<i32>(value) * <f32>(1.0 / 8388608) - 127;
}
