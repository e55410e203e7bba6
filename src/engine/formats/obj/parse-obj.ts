import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../limits.ts';
import { NumberList } from '../number-list.ts';
import { looksBinary, narrowText, TextScanner } from '../text-scanner.ts';
import { ABSENT } from '../vertex-pool.ts';

/** Smoothing groups are positive; these stand for `s off` and for a file that has not said. */
export const FLAT = 0;
export const UNSTATED = -1;

/** The faces that share a material, and that all have normals or all lack them. */
export interface ObjPart {
  material: string;
  hasNormals: boolean;
  /** Per corner: indices from 0, or `ABSENT`. Nothing says yet that they are in range. */
  positions: NumberList<Int32Array>;
  uvs: NumberList<Int32Array>;
  normals: NumberList<Int32Array>;
  /** Per face. */
  sizes: NumberList<Int32Array>;
  smoothing: NumberList<Int32Array>;
}

export interface ObjFile {
  positions: NumberList<Float64Array>;
  /** RGBA as written, for the vertices up to the last that has a colour; -1 where there is none. */
  colors: NumberList<Float32Array>;
  uvs: NumberList<Float32Array>;
  normals: NumberList<Float32Array>;
  parts: ObjPart[];
  triangles: number;
  /** What follows each `mtllib`. */
  libraries: string[];
  /** Keywords of things that are not drawn. */
  skipped: Set<string>;
}

const [V, T, N, F, SLASH, SPACE, HASH] = Buffer.from('vtnf/ #');
const LARGEST_INDEX = 0x7fffffff;
const UNDRAWN = new Set(['l', 'curv', 'surf']);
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
    parts: [],
    triangles: 0,
    libraries: [],
    skipped: new Set(),
  };
  /** By material: the part without normals, and the part with them. */
  readonly #parts = new Map<string, (ObjPart | undefined)[]>();
  #material = '';
  #current = this.#partsOf('');
  #smoothing = UNSTATED;
  /** Position, UV and normal of each corner of the face in hand. */
  readonly #face = new NumberList(Int32Array);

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
    if (!scanner.moreOnLine()) return;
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
    const { positions, uvs, normals } = this.#file;
    const face = this.#face;
    let hasNormals = true;
    face.length = 0;
    scanner.skipWord();
    while (scanner.moreOnLine()) {
      const position = absolute(scanner.integer(), positions.length / 3);
      const uv = this.#indexAfterSlash(uvs.length / 2);
      const normal = this.#indexAfterSlash(normals.length / 3);
      if (position === ABSENT) scanner.skipWord();
      face.pushThree(position, uv, normal);
      hasNormals &&= normal !== ABSENT && 3 * normal < normals.length;
    }
    if (scanner.at >= scanner.bytes.length && this.#faceIsCutShort()) throw this.#incomplete();
    if (face.length >= 9) this.#addFace(hasNormals);
  }

  #indexAfterSlash(count: number): number {
    if (this.scanner.peek() !== SLASH) return ABSENT;
    this.scanner.at++;
    return absolute(this.scanner.integer(), count);
  }

  /** Too few corners, or a last corner with fewer indices than the first. */
  #faceIsCutShort(): boolean {
    const { values, length } = this.#face;
    return length < 9 || [1, 2].some((index) => values[index] !== ABSENT && values[length - 3 + index] === ABSENT);
  }

  #addFace(hasNormals: boolean): void {
    const { values, length } = this.#face;
    this.#file.triangles += length / 3 - 2;
    checkLimit('corners', length / 3, this.path);
    checkLimit('triangles', this.#file.triangles, this.path);
    const part = this.#current[Number(hasNormals)] ?? this.#addPart(hasNormals);
    for (let at = 0; at < length; at += 3) {
      part.positions.push(values[at]);
      part.uvs.push(values[at + 1]);
      if (hasNormals) part.normals.push(values[at + 2]);
    }
    part.sizes.push(length / 3);
    if (!hasNormals) part.smoothing.push(this.#smoothing);
  }

  #addPart(hasNormals: boolean): ObjPart {
    const [positions, uvs, normals, sizes, smoothing] = Array.from({ length: 5 }, () => new NumberList(Int32Array));
    const part = { material: this.#material, hasNormals, positions, uvs, normals, sizes, smoothing };
    checkLimit('instances', this.#file.parts.push(part), this.path);
    this.#current[Number(hasNormals)] = part;
    return part;
  }

  #partsOf(material: string): (ObjPart | undefined)[] {
    const parts = this.#parts.get(material) ?? [undefined, undefined];
    this.#parts.set(material, parts);
    return parts;
  }

  #readOther(): void {
    const { scanner } = this;
    const keyword = scanner.keyword();
    if (keyword === 'usemtl') {
      this.#material = scanner.restOfLine().normalize('NFC');
      this.#current = this.#partsOf(this.#material);
    } else if (keyword === 'mtllib') this.#file.libraries.push(scanner.restOfLine());
    else if (keyword === 's') this.#readSmoothing();
    else if (keyword.charCodeAt(0) === HASH) {
      if (keyword === '#mrgb') this.#readPolypaint();
    } else if (UNDRAWN.has(keyword)) this.#file.skipped.add(keyword);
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
