// Blender as the judge of what a .blend file looks like. Its answers are kept in scratch/ until their inputs change.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { AssetFiles } from '../../src/engine/base/asset-files.ts';
import { BlendDocument } from '../../src/engine/formats/blend/load-blend.ts';
import { createLoadContext } from '../../src/engine/formats/load-context.ts';
import { invert, transformPoint, transposed } from '../../src/engine/math/matrix.ts';
import { cross, dot, normalize } from '../../src/engine/math/vector.ts';

const PROJECT = resolve(import.meta.dirname, '../..');
const ANSWERS = join(PROJECT, 'test/support/blender-answers.py');
/** A position, a normal and a UV. */
const STRIDE = 8;
const SIDE = 128;
const VIEWS = [
  [1, -2, 0.8],
  [-2, -0.7, 0.5],
  [0.4, 1, 2],
].map(normalize);

/** The folder that a script fills. It is given that folder, and then `files`. */
export function madeByBlender(script, files = []) {
  const hash = createHash('sha256').update(files.join());
  for (const path of [script, ...files]) hash.update(readFileSync(path));
  const [cache, key] = [join(PROJECT, 'scratch/blender'), hash.digest('hex').slice(0, 16)];
  if (existsSync(join(cache, key))) return join(cache, key);
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'new-'));
  const flags = ['-b', '--factory-startup', '-Y', '-noaudio', '--python-exit-code', '1', '-P', script];
  const { status, stdout, stderr } = spawnSync('blender', [...flags, '--', folder, ...files], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`Blender failed: ${stdout?.slice(-800)}${stderr}`);
  if (existsSync(join(cache, key))) rmSync(folder, { recursive: true });
  else renameSync(folder, join(cache, key));
  return join(cache, key);
}

/** For each file, from one run of Blender: `{ corners, hasNodes }`, or nothing if it is from a later series. */
export function answersFor(paths) {
  const folder = madeByBlender(ANSWERS, paths);
  const withNodes = JSON.parse(readFileSync(join(folder, 'nodes.json'), 'utf8'));
  const answers = paths.map((path, index) => {
    const file = join(folder, `${index}.bin`);
    const corners = existsSync(file) && new Float32Array(new Uint8Array(readFileSync(file)).buffer);
    return [path, corners ? { corners, hasNodes: withNodes.includes(index) } : undefined];
  });
  return new Map(answers);
}

export const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();

/** `{ document, warnings }` for a file, in an asset that holds all of `folder`. */
export function openBlend(path, folder) {
  const inside = (location) => relative(folder, location).replaceAll('\\', '/');
  const files = filesUnder(folder).map((location) => ({
    path: inside(location),
    location,
    size: statSync(location).size,
  }));
  const warnings = [];
  const context = createLoadContext(new AssetFiles(files), {
    size: 64,
    onWarning: (warning) => warnings.push(warning),
  });
  return { document: new BlendDocument(inside(path), context), warnings };
}

/** A scene in the form of Blender's answers. */
export function cornersOf({ instances }) {
  const corners = [];
  for (const { geometry, worldFromObject } of instances) {
    const forNormals = transposed(invert(worldFromObject));
    for (const vertex of geometry.indices) {
      corners.push(
        ...transformPoint(worldFromObject, geometry.positions.subarray(3 * vertex)),
        ...normalize(transformPoint(forNormals, geometry.normals.subarray(3 * vertex))),
        ...(geometry.uv0?.subarray(2 * vertex, 2 * vertex + 2) ?? [0, 0]),
      );
    }
  }
  return Float32Array.from(corners);
}

export const triangleCount = (corners) => corners.length / STRIDE / 3;

/** The pixels that both cover, over those that either does: the least of three views. */
export function silhouetteOverlap(ours, theirs) {
  const overlaps = VIEWS.map((view) => {
    const right = normalize(cross(view, [0, 0, 1]));
    const [a, b] = [ours, theirs].map((corners) =>
      Array.from({ length: corners.length / STRIDE }, (_, at) =>
        [right, cross(right, view)].map((axis) => dot(axis, corners.subarray(at * STRIDE))),
      ),
    );
    const range = (pick) =>
      [0, 1].map((lane) => [...a, ...b].reduce((most, point) => pick(most, point[lane]), b[0][lane]));
    const [low, high] = [range(Math.min), range(Math.max)];
    const [first, second] = [a, b].map((points) =>
      cover(points.map((point) => point.map((value, lane) => (SIDE * (value - low[lane])) / (high[lane] - low[lane])))),
    );
    return first.filter((is, at) => is && second[at]).length / first.filter((is, at) => is || second[at]).length;
  });
  return Math.min(...overlaps);
}

function cover(points) {
  const covered = new Uint8Array(SIDE * SIDE);
  for (let first = 0; first < points.length; first += 3) {
    const triangle = points.slice(first, first + 3);
    const [xs, ys] = [0, 1].map((lane) => triangle.map((point) => point[lane]));
    for (let y = Math.round(Math.min(...ys)); y + 0.5 < Math.max(...ys); y++) {
      for (let x = Math.round(Math.min(...xs)); x + 0.5 < Math.max(...xs); x++) {
        const sides = [0, 1, 2].map(
          (at) => (xs[(at + 1) % 3] - xs[at]) * (y + 0.5 - ys[at]) - (ys[(at + 1) % 3] - ys[at]) * (x + 0.5 - xs[at]),
        );
        if (Math.min(...sides) >= 0 || Math.max(...sides) <= 0) covered[y * SIDE + x] = 1;
      }
    }
  }
  return covered;
}

const LANES = { positions: [0, 1, 2], normals: [0, 1, 2, 3, 4, 5], uvs: [0, 1, 2, 6, 7] };
const SAMPLES = 200;

/** How far a sample of Blender's corners are at most from one of ours, in position and the named values together. */
export function largestGap(ours, theirs, values) {
  const count = theirs.length / STRIDE;
  let largest = 0;
  for (let sample = 0; sample < Math.min(SAMPLES, count); sample++) {
    const at = STRIDE * (count > SAMPLES ? (sample * 7919) % count : sample);
    let least = Infinity;
    for (let other = 0; other < ours.length; other += STRIDE) {
      let square = 0;
      for (const lane of LANES[values]) square += (ours[other + lane] - theirs[at + lane]) ** 2;
      least = Math.min(least, square);
    }
    largest = Math.max(largest, Math.sqrt(least));
  }
  return largest;
}
