import { normalize, subtract } from '../../math/vector.ts';
import { angleBetween, type LinePoint, type Segment, type Stroke, weldEnds } from './line.ts';

const LOOSE = -1;
/** At a busier junction than this, further lines just end. It keeps the time linear. */
const MAX_MEETING = 8;

/** Ends are numbered two to a segment, so `end ^ 1` is a segment's other one. */
const pointAt = (segments: readonly Segment[], end: number): LinePoint => segments[end >> 1][end & 1];

/** For each end, the end that continues it. Where several meet, the straightest ways through are taken first. */
function linkEnds(segments: readonly Segment[], places: Uint32Array, breakAngle: number): Int32Array {
  const meetings: number[][] = [];
  for (let end = 0; end < places.length; end++) {
    if (places[end] === places[end ^ 1]) continue;
    meetings[places[end]] ??= [];
    if (meetings[places[end]].length < MAX_MEETING) meetings[places[end]].push(end);
  }
  const links = new Int32Array(places.length).fill(LOOSE);
  for (const ends of meetings.filter(Boolean)) {
    const headings = ends.map((end) =>
      normalize(subtract(pointAt(segments, end ^ 1).position, pointAt(segments, end).position)),
    );
    const ways = ends.flatMap((from, first) =>
      ends
        .slice(0, first)
        .map((to, second) => ({ from, to, turn: 180 - angleBetween(headings[first], headings[second]) })),
    );
    for (const { from, to, turn } of ways.sort((a, b) => a.turn - b.turn)) {
      if (turn > breakAngle || links[from] !== LOOSE || links[to] !== LOOSE) continue;
      links[from] = to;
      links[to] = from;
    }
  }
  return links;
}

/** Joins segments end to end into strokes, which break at any turn of more than `breakAngle` degrees. */
export function chain(segments: readonly Segment[], breakAngle: number): Stroke[] {
  if (segments.length === 0) return [];
  const places = weldEnds(segments);
  const links = linkEnds(segments, places, breakAngle);
  const isDone = segments.map((_, index) => places[index * 2] === places[index * 2 + 1]);
  const strokes: Stroke[] = [];
  // Whatever is left after following from all loose ends is loops.
  for (const closed of [false, true]) {
    for (let start = 0; start < links.length; start++) {
      if (isDone[start >> 1] || (!closed && links[start] !== LOOSE)) continue;
      const points = [pointAt(segments, start)];
      for (let end = start; end !== LOOSE && !isDone[end >> 1]; end = links[end ^ 1]) {
        isDone[end >> 1] = true;
        points.push(pointAt(segments, end ^ 1));
      }
      strokes.push({ points, closed });
    }
  }
  return strokes;
}
