import { TURN } from '../../../math/scalars.ts';
import { add, apply, divide, lanes, mix, multiply, oneMinus, subtract, vector } from '../../../scene/graph-algebra.ts';
import { type Input, pulse } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { integer, type Read } from '../../values/parameters.ts';
import { surfaceTexture } from '../families.ts';
import type { Inputs, Lookup } from '../lookup.ts';
import { overTile, softNoise } from '../noise.ts';
import { abs, edge, floor, max, min, NARROWEST, smoothstep, square, sum, toneOf, x, y } from '../shaping.ts';

const PARAMETERS = {
  uColor: mappedColor('#e9e0cc', 'The threads that run along u.'),
  vColor: mappedColor('#3f6196', 'The threads that run along v.'),
  gapColor: mappedColor('#14161c', 'The colour between the threads.'),
  threads: integer(16, 'Threads each way in a tile. An even number joins without a seam.', { min: 1, max: 4096 }),
  uWidth: mappedNumber(0.75, 'How much of its row a u thread fills.', { min: 0, max: 1 }),
  vWidth: mappedNumber(0.75, 'How much of its column a v thread fills.', { min: 0, max: 1 }),
  uWave: mappedNumber(0, 'How far u threads swing from side to side.', { range: [0, 0.5] }),
  vWave: mappedNumber(0, 'How far v threads swing from side to side.', { range: [0, 0.5] }),
  randomness: mappedNumber(0, 'Makes the weave irregular.', { range: [0, 1] }),
  widthSpread: mappedNumber(0, 'Makes threads thinner in random places, by up to this much.', { range: [0, 1] }),
  brightSpread: mappedNumber(0, 'Makes threads darker in random places, by up to this much.', { range: [0, 1] }),
};

/** The mean brightness of a thread. */
const MEAN_SHADE = 0.62;
const TWISTS = [3, 2] as const;

// Throughout, the first lane is about the v thread, whose place is told by u, and the second about the u thread.
export const cloth = surfaceTexture({
  name: 'cloth',
  description: 'A plain weave: each thread goes over one and under the next.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const given = at.inputs(definition);
    const place = weavePlace(given, at);
    const blur = multiply(at.uvWidth, definition.threads);
    const [thread, along] = [floor(place), lanes(place, 'gr')];
    const across = subtract(subtract(place, thread), 0.5);
    const slub = slubs(thread, along);
    const widths = max(subtract(vector(given.vWidth, given.uWidth), multiply(slub, given.widthSpread)), NARROWEST);
    const covers = pulse(add(across, multiply(widths, 0.5)), blur, widths);

    // A thread is round, twisted, and darker where it dives under the other.
    const lift = apply('sin', multiply(sum(along, thread, [1, 0]), Math.PI));
    const round = oneMinus(multiply(square(min(1, divide(abs(across), multiply(widths, 0.5)))), 0.62));
    const twist = apply('sin', multiply(add(multiply(along, TWISTS[0]), multiply(across, TWISTS[1])), TURN));
    const twistShows = multiply(smoothstep(0.25, 0.08, blur), 0.09);
    const sharp = multiply(round, sum(0.76, multiply(lift, 0.24), multiply(twist, twistShows)));
    const isFar = smoothstep(0.25, 1, blur);
    const shade = multiply(mix(sharp, MEAN_SHADE, isFar), oneMinus(multiply(slub, given.brightSpread)));

    const vIsOver = mix(edge(subtract(x(lift), y(lift)), multiply(x(blur), TURN)), 0.5, x(isFar));
    const vShows = multiply(x(covers), mix(oneMinus(y(covers)), 1, vIsOver));
    const uShows = subtract(mix(x(covers), 1, y(covers)), vShows);
    return sum(
      multiply(toneOf(definition, 'vColor', 1, at), multiply(x(shade), vShows)),
      multiply(toneOf(definition, 'uColor', 1, at), multiply(y(shade), uShows)),
      multiply(toneOf(definition, 'gapColor', 0, at), oneMinus(add(uShows, vShows))),
    );
  },
});

/** In threads. */
function weavePlace({ threads, uWave, vWave, randomness }: Inputs<Read<typeof PARAMETERS>>, at: Lookup): Input {
  const even = multiply(at.uv, threads);
  const swing = uWave === 0 && vWave === 0 ? 0 : vector(vWave, uWave);
  const pull = vector(softNoise(overTile(at, 4)), softNoise(overTile(at, 4, 9)));
  return sum(even, multiply(apply('sin', multiply(lanes(even, 'gr'), Math.PI)), swing), multiply(pull, randomness));
}

/** From 0 to 1, changing slowly along each thread. */
function slubs(thread: Input, along: Input): Input {
  const [ofV, ofU] = [x, y].map((lane, seed) =>
    softNoise({ position: vector(multiply(lane(along), 0.4), multiply(lane(thread), 7.37), seed + 0.5), width: 0 }),
  );
  return smoothstep(-0.5, 0.5, vector(ofV, ofU));
}
