// What the clips of all formats share.

/** The last key at or before `time`, or the first. */
export function keyBefore(times: ArrayLike<number>, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `leaving` and `arriving` are the slopes at the two keys, times the time between them. */
export function hermite(from: number, leaving: number, to: number, arriving: number, t: number): number {
  const rise = to - from;
  return from + t * (leaving + t * (3 * rise - 2 * leaving - arriving + t * (leaving + arriving - 2 * rise)));
}

/** Exporters bake every bone at every frame, with rounding noise on those that stand still. */
export function varies(values: ArrayLike<number>, width: number): boolean {
  const noise = 1e-5;
  for (let at = width; at < values.length; at++) {
    if (Math.abs(values[at] - values[at % width]) > noise * Math.max(1, Math.abs(values[at]))) return true;
  }
  return false;
}

/** From the first key of any of the tracks to the last. */
export function spanOf(tracks: readonly { times: ArrayLike<number> }[]): { start: number; end: number } {
  return {
    start: tracks.reduce((first, { times }) => Math.min(first, times[0]), Number.POSITIVE_INFINITY),
    end: tracks.reduce((last, { times }) => Math.max(last, times[times.length - 1]), Number.NEGATIVE_INFINITY),
  };
}
