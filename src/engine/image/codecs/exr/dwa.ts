import { damaged, unsupported } from '../decoder.ts';
import { bytesIn, type Codec, fromPlanes, type Plane } from './block.ts';
import { expandRuns, inflate, unshuffle } from './byte-codecs.ts';
import { type Coefficients, cellsIn, decodeCells } from './dwa-cells.ts';
import { decodeHuffman } from './huffman.ts';

const HEADER_FIELDS = 11;
const SCHEMES = ['deflate', 'cells', 'runs'] as const;
const TYPE_NUMBERS = { uint: 0, half: 1, float: 2 };

/** Says how channels whose names end in `suffix` are stored. */
interface Rule {
  suffix: string;
  ignoresCase: boolean;
  type: number;
  scheme: (typeof SCHEMES)[number];
  /** 0, 1 or 2 for red, green or blue; otherwise -1. */
  colorIndex: number;
}

/** DreamWorks' codec: colour much as in JPEG, alpha as runs, and everything else deflated. */
export const dwa: Codec = (packed, { planes }) => {
  const [version, , deflatedBytes, acBytes, dcBytes, runBytes, , , acCount, , acIsDeflated] = Array.from(
    { length: HEADER_FIELDS },
    (_, field) => Number(packed.readBigUInt64LE(8 * field)),
  );
  if (version !== 2) throw unsupported(`DWA ${version}`);
  let at = 8 * HEADER_FIELDS;
  const [rules, deflated, ac, dc, runs] = [packed.readUInt16LE(at), deflatedBytes, acBytes, dcBytes, runBytes].map(
    (length) => {
      at += length;
      return packed.subarray(at - length, at);
    },
  );
  const ruleOf = matchRules(rules.subarray(2), planes);
  const [deflatedPlanes, cellPlanes, runPlanes] = SCHEMES.map((scheme) =>
    planes.filter((plane) => (ruleOf.get(plane)?.scheme ?? 'deflate') === scheme),
  );

  const cellCount = cellPlanes.reduce((total, plane) => total + cellsIn(plane), 0);
  if (acCount > 64 * cellCount) throw damaged();
  const coefficients: Coefficients = {
    ac: acIsDeflated ? toWords(inflate(ac, 2 * acCount)) : decodeHuffman(ac, acCount),
    dc: toWords(unshuffle(inflate(dc, 2 * cellCount))),
  };
  const fromCells = decodeCells(coefficients, groupColors(cellPlanes, ruleOf));
  return (plane) => {
    if (cellPlanes.includes(plane)) return fromCells(plane);
    if (runPlanes.includes(plane)) return fromRuns(runs, runPlanes, plane);
    return fromPlanes(inflate(deflated, bytesIn(deflatedPlanes)), deflatedPlanes)(plane);
  };
};

const toWords = (bytes: Buffer): Uint16Array => new Uint16Array(new Uint8Array(bytes).buffer);

function matchRules(bytes: Buffer, planes: readonly Plane[]): Map<Plane, Rule | undefined> {
  const rules: Rule[] = [];
  for (let at = 0; at < bytes.length; ) {
    const end = bytes.indexOf(0, at);
    if (end < 0) throw damaged();
    const [flags, type] = [bytes[end + 1], bytes[end + 2]];
    const suffix = bytes.toString('utf8', at, end);
    rules.push({
      suffix,
      type,
      ignoresCase: (flags & 1) === 1,
      scheme: SCHEMES[(flags >> 2) & 3],
      colorIndex: (flags >> 4) - 1,
    });
    at = end + 3;
  }
  const ruleFor = ({ name, type }: Plane): Rule | undefined => {
    const suffix = name.slice(name.lastIndexOf('.') + 1);
    return rules.findLast(
      (rule) => rule.type === TYPE_NUMBERS[type] && rule.suffix === (rule.ignoresCase ? suffix.toLowerCase() : suffix),
    );
  };
  return new Map(planes.map((plane) => [plane, ruleFor(plane)]));
}

/** In the order they are stored: each layer's red, green and blue together, then the other planes singly. */
function groupColors(planes: readonly Plane[], ruleOf: Map<Plane, Rule | undefined>): Plane[][] {
  const layerOf = ({ name }: Plane): string => name.slice(0, Math.max(0, name.lastIndexOf('.')));
  const triples = [...new Set(planes.map(layerOf))]
    .sort()
    .map((layer) =>
      [0, 1, 2].flatMap(
        (index) => planes.find((plane) => layerOf(plane) === layer && ruleOf.get(plane)?.colorIndex === index) ?? [],
      ),
    )
    .filter(
      (group) =>
        group.length === 3 &&
        group.every(({ columns, rows }) => columns === group[0].columns && rows === group[0].rows),
    );
  const grouped = new Set(triples.flat());
  return [...triples, ...planes.filter((plane) => !grouped.has(plane)).map((plane) => [plane])];
}

/** Each plane holds the first bytes of all its samples, then the second bytes, and so on. */
function fromRuns(packed: Buffer, planes: readonly Plane[], plane: Plane): Float32Array {
  const all = expandRuns(inflate(packed, 2 * bytesIn(planes)), bytesIn(planes));
  const split = all.subarray(bytesIn(planes.slice(0, planes.indexOf(plane))));
  const { sampleBytes, columns, rows } = plane;
  const joined = new Uint8Array(bytesIn([plane]));
  for (let byte = 0, at = 0; byte < sampleBytes; byte++) {
    for (let sample = 0; sample < columns * rows; sample++) joined[sample * sampleBytes + byte] = split[at++];
  }
  return fromPlanes(joined, [plane])(plane);
}
