import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';
import { linearFromSrgb } from '../math/color.ts';
import { IDENTITY, type Mat4 } from '../math/vector.ts';
import type { Scene } from '../scene/scene.ts';
import type { LoadContext } from './load-context.ts';
import { recentre } from './mesh/recentre.ts';
import { materialFor } from './mesh/vertex-colors.ts';
import { NumberList } from './number-list.ts';
import { looksBinary, narrowText, TextScanner } from './text-scanner.ts';

interface Facets {
  positions: Float32Array;
  colors?: Float32Array;
  worldFromObject: Mat4;
}

const HEADER_BYTES = 80;
const FIRST_FACET = 84;
const FACET = { corners: 12, color: 48, length: 50 };
const COLOR_FLAG = 0x8000;
const LEVELS = Array.from({ length: 32 }, (_, level) => linearFromSrgb(level / 31));
const UNPAINTED = [0.6, 0.6, 0.6];
const [LOWER_V, UPPER_V] = Buffer.from('vV');

/** Stated normals are ignored: they are often zero, and never smooth. Slicers and CAD programs all take Z as up. */
export async function loadStl(path: string, context: LoadContext): Promise<Scene> {
  const { positions, colors, worldFromObject } = readFacets(context.files.read(path), path);
  const geometry = { topology: 'triangles' as const, positions, colors };
  return {
    instances: [{ name: '', geometry, material: materialFor(undefined, colors), worldFromObject }],
    lights: [],
    cameras: [],
    up: 'z',
  };
}

/** Binary files may begin with "solid" too, so the length decides first. */
function readFacets(bytes: Buffer, path: string): Facets {
  const count = bytes.length >= FIRST_FACET ? bytes.readUInt32LE(HEADER_BYTES) : Number.NaN;
  const spare = bytes.length - FIRST_FACET - count * FACET.length;
  if (spare === 0) return readBinary(bytes, count, path);
  const source = narrowText(bytes);
  if (!looksBinary(source)) return readText(new TextScanner(source), path);
  // Some programs pad the file, and some that write as they go leave the count at zero.
  if (count === 0 && spare % FACET.length === 0) return readBinary(bytes, spare / FACET.length, path);
  if (spare > 0 && spare < bytes.length / 2) return readBinary(bytes, count, path);
  throw new SqError('bad-file', text.models.notStl(path));
}

function readBinary(bytes: Buffer, count: number, path: string): Facets {
  checkLimit('triangles', count, path);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const positions = new Float32Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    const at = FIRST_FACET + facet * FACET.length + FACET.corners;
    for (let lane = 0; lane < 9; lane++) positions[9 * facet + lane] = view.getFloat32(at + 4 * lane, true);
  }
  return { positions, colors: readColors(bytes, count), worldFromObject: IDENTITY };
}

/**
 * Five bits each of a facet's spare two bytes. Materialise announces them with `COLOR=` and a default, has red lowest
 * and clears the top bit on a painted facet. VisCAM has blue lowest and sets it.
 */
function readColors(bytes: Buffer, count: number): Float32Array | undefined {
  const announced = bytes.subarray(0, HEADER_BYTES).indexOf('COLOR=');
  const isMaterialise = announced >= 0;
  const packedAt = (facet: number): number => bytes.readUInt16LE(FIRST_FACET + facet * FACET.length + FACET.color);
  let same = 0;
  while (same < count && packedAt(same) === packedAt(0)) same++;
  // Many programs fill the field with one meaningless value. Under Materialise's header, only zeros are that.
  if (same === count && !(isMaterialise && count > 0 && packedAt(0) !== 0)) return undefined;

  const stated = bytes.subarray(announced + 'COLOR='.length).subarray(0, 3);
  const fallback = isMaterialise ? Array.from(stated, (byte) => linearFromSrgb(byte / 255)) : UNPAINTED;
  const colors = new Float32Array(12 * count).fill(1);
  for (let facet = 0; facet < count; facet++) {
    const packed = packedAt(facet);
    const painted = (packed & COLOR_FLAG) === (isMaterialise ? 0 : COLOR_FLAG);
    for (let lane = 0; lane < 3; lane++) {
      const value = painted ? LEVELS[(packed >> (5 * (isMaterialise ? lane : 2 - lane))) & 31] : fallback[lane];
      for (let corner = 0; corner < 3; corner++) colors[12 * facet + 4 * corner + lane] = value;
    }
  }
  return colors;
}

function readText(scanner: TextScanner, path: string): Facets {
  if (!scanner.nextWord() || !scanner.keyword().startsWith('solid')) {
    throw new SqError('bad-file', text.models.wrongFormat(path, 'STL'));
  }
  const positions = new NumberList(Float64Array);
  const coordinate = (): number => (scanner.nextWord() ? scanner.number() : Number.NaN);
  let lastVertexEnd = 0;
  while (scanner.nextWord()) {
    if (scanner.peek() !== LOWER_V && scanner.peek() !== UPPER_V) scanner.skipWord();
    else if (scanner.keyword() === 'vertex' && scanner.moreOnLine()) {
      positions.pushThree(coordinate(), coordinate(), coordinate());
      checkLimit('triangles', positions.length / 9, path);
      lastVertexEnd = scanner.at;
    }
  }
  if (!/end\s*solid/i.test(scanner.bytes.toString('latin1', lastVertexEnd))) {
    throw new SqError('bad-file', text.models.truncated(path));
  }
  return recentre(positions.view());
}
