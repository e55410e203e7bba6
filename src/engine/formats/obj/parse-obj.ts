import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { ABSENT } from '../mesh/vertex-pool.ts';
import { NumberList } from '../number-list.ts';
import { looksBinary, narrowText, TextScanner } from '../text-scanner.ts';
import { LINE_KEYWORDS, ObjLines } from './obj-lines.ts';

/** Smoothing groups are positive; these stand for `s off` and for a file that has not said. */
export const FLAT = 0;
export const UNSTATED = -1;

/** The faces that share a material, and that all have normals or all lack them. */
export interface ObjPart {
  material: string;
  hasNormals: boolean;
}

export interface ObjFile {
  positions: NumberList<Float64Array>;
  /** RGBA as written, for the vertices up to the last that has a colour; -1 where there is none. */
  colors: NumberList<Float32Array>;
  uvs: NumberList<Float32Array>;
  normals: NumberList<Float32Array>;
  /** Per corner: indices from 0, or `ABSENT`. Nothing says yet that they are in range. */
  cornerPositions: NumberList<Int32Array>;
  cornerUvs: NumberList<Int32Array>;
  cornerNormals: NumberList<Int32Array>;
  /** Per face: its number of corners, its smoothing group and its place in `parts`. */
  sizes: NumberList<Int32Array>;
  smoothing: NumberList<Int32Array>;
  faceParts: NumberList<Int32Array>;
  parts: ObjPart[];
  lines: ObjLines;
  /** What follows each `mtllib`. */
  libraries: string[];
  /** Keywords of things that are not drawn. */
  skipped: Set<string>;
  /** Of objects and groups. */
  names: Set<string>;
}

const [V, T, N, F, SLASH, SPACE] = Buffer.from('vtnf/ ');
const LARGEST_INDEX = 0x7fffffff;
const UNDRAWN = new Set(['surf']);
const MAX_NAMES = 10_000;
const POLYPAINT_DIGITS = 8;

export function parseObj(bytes: Uint8Array, path: string): ObjFile {
  const source = narrowText(bytes);
  if (looksBinary(source)) throw new SqError('bad-file', text.models.wrongFormat(path, 'OBJ'));
  const file = new ObjParser(new TextScanner(source), path).parse();
  if (file.positions.length === 0) throw new SqError('bad-file', text.models.noVertices(path));
  return file;
}

class ObjParser {
  readonly #file: ObjFile = {
    positions: new NumberList(Float64Array),
    colors: new NumberList(Float32Array),
    uvs: new NumberList(Float32Array),
    normals: new NumberList(Float32Array),
    cornerPositions: new NumberList(Int32Array),
    cornerUvs: new NumberList(Int32Array),
    cornerNormals: new NumberList(Int32Array),
    sizes: new NumberList(Int32Array),
    smoothing: new NumberList(Int32Array),
    faceParts: new NumberList(Int32Array),
    parts: [],
    lines: new ObjLines(),
    libraries: [],
    skipped: new Set(),
    names: new Set(),
  };
  /** By material: the part without normals, and the part with them. */
  readonly #parts = new Map<string, (number | undefined)[]>();
  #material = '';
  #current = this.#partsOf('');
  #smoothing = UNSTATED;

  constructor(
    private readonly scanner: TextScanner,
    private readonly path: string,
  ) {}

  parse(): ObjFile {
    const { scanner } = this;
    while (scanner.nextWord()) {
      // The four statements that come by the million are told apart without making a string.
      const first = scanner.peek();
      const second = scanner.peek(1);
      if (first === V && second <= SPACE) this.#readVertex();
      else if (first === F && second <= SPACE) this.#readFace();
      else if (first === V && second === T) this.#readUv();
      else if (first === V && second === N) this.#readNormal();
      else this.#readOther();
      scanner.skipLine();
    }
    return this.#file;
  }

  #readVertex(): void {
    const { scanner } = this;
    const { positions, colors } = this.#file;
    scanner.skipWord();
    positions.pushThree(this.#number(), this.#number(), this.#number());

    // One more number is a weight; three more are a colour.
    if (!scanner.moreOnLine()) return;
    const red = scanner.number();
    if (!scanner.moreOnLine()) {
      if (red !== 1) this.#file.lines.weights.set(positions.length / 3 - 1, red);
      return;
    }
    const green = scanner.number();
    if (!scanner.moreOnLine()) return;
    while (colors.length < 4 * (positions.length / 3 - 1)) colors.push(-1);
    colors.pushThree(red, green, scanner.number());
    colors.push(1);
  }

  #readUv(): void {
    this.scanner.skipWord();
    this.#file.uvs.push(this.#number());
    this.#file.uvs.push(this.scanner.moreOnLine() ? this.scanner.number() : 0);
  }

  #readNormal(): void {
    this.scanner.skipWord();
    this.#file.normals.pushThree(this.#number(), this.#number(), this.#number());
  }

  #readFace(): void {
    const { scanner } = this;
    const file = this.#file;
    const first = file.cornerPositions.length;
    let hasNormals = true;
    scanner.skipWord();
    while (scanner.moreOnLine()) {
      const position = absolute(scanner.integer(), file.positions.length / 3);
      const uv = this.#indexAfterSlash(file.uvs.length / 2);
      const normal = this.#indexAfterSlash(file.normals.length / 3);
      if (position === ABSENT) scanner.skipWord();
      file.cornerPositions.push(position);
      file.cornerUvs.push(uv);
      file.cornerNormals.push(normal);
      hasNormals &&= normal !== ABSENT && 3 * normal < file.normals.length;
    }
    if (scanner.at >= scanner.bytes.length && this.#isCutShort(first)) throw this.#incomplete();

    file.sizes.push(file.cornerPositions.length - first);
    file.smoothing.push(this.#smoothing);
    file.faceParts.push(this.#current[Number(hasNormals)] ?? this.#addPart(hasNormals));
    checkLimit('triangles', file.cornerPositions.length - 2 * file.sizes.length, this.path);
  }

  #indexAfterSlash(count: number): number {
    if (this.scanner.peek() !== SLASH) return ABSENT;
    this.scanner.at++;
    return absolute(this.scanner.integer(), count);
  }

  /** The last face has too few corners, or its last corner has fewer indices than its first. */
  #isCutShort(first: number): boolean {
    const { cornerUvs, cornerNormals } = this.#file;
    const last = cornerUvs.length - 1;
    return (
      last < first + 2 ||
      [cornerUvs, cornerNormals].some(({ values }) => values[first] !== ABSENT && values[last] === ABSENT)
    );
  }

  #addPart(hasNormals: boolean): number {
    const part = this.#file.parts.push({ material: this.#material, hasNormals }) - 1;
    this.#current[Number(hasNormals)] = part;
    return part;
  }

  #partsOf(material: string): (number | undefined)[] {
    return getOrInsert(this.#parts, material, () => [undefined, undefined]);
  }

  #readOther(): void {
    const { scanner } = this;
    const keyword = scanner.keyword();
    if (keyword === 'usemtl') {
      this.#material = scanner.restOfLine().normalize('NFC');
      this.#current = this.#partsOf(this.#material);
    } else if (keyword === 'mtllib') this.#file.libraries.push(scanner.restOfLine());
    else if ((keyword === 'o' || keyword === 'g') && this.#file.names.size < MAX_NAMES)
      this.#file.names.add(scanner.restOfLine());
    else if (keyword === 's') this.#readSmoothing();
    else if (keyword === '#mrgb') this.#readPolypaint();
    else if (LINE_KEYWORDS.has(keyword)) this.#readLine(keyword);
    else if (UNDRAWN.has(keyword)) this.#file.skipped.add(keyword);
  }

  #readLine(keyword: string): void {
    const { lines, positions } = this.#file;
    lines.read(keyword, this.scanner.restOfLine(), this.#material, (index) => absolute(index, positions.length / 3));
  }

  #readSmoothing(): void {
    const group = this.scanner.moreOnLine() ? this.scanner.keyword() : 'off';
    this.#smoothing = group === 'on' ? 1 : Math.abs(Number.parseInt(group, 10)) % LARGEST_INDEX || FLAT;
  }

  /** ZBrush lists vertex colours in comments, as mask, red, green and blue in hexadecimal. */
  #readPolypaint(): void {
    const digits = this.scanner.restOfLine();
    for (let at = 0; at + POLYPAINT_DIGITS <= digits.length; at += POLYPAINT_DIGITS) {
      const color = Number.parseInt(digits.slice(at + 2, at + POLYPAINT_DIGITS), 16);
      this.#file.colors.pushThree((color >> 16) / 255, ((color >> 8) & 255) / 255, (color & 255) / 255);
      this.#file.colors.push(1);
    }
  }

  #number(): number {
    if (!this.scanner.moreOnLine()) throw this.#incomplete();
    return this.scanner.number();
  }

  #incomplete(): SqError {
    const line = this.scanner.lineNumber();
    const message = this.scanner.nextWord()
      ? text.models.incompleteLine(this.path, line)
      : text.models.truncated(this.path);
    return new SqError('bad-file', message);
  }
}

/** Indices count from 1, or back from the latest element. */
function absolute(index: number, count: number): number {
  if (index > 0) return Math.min(index - 1, LARGEST_INDEX);
  return index < 0 && count + index >= 0 ? count + index : ABSENT;
}
