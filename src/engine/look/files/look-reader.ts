import { posix } from 'node:path';
import { decodeText } from '../../../fileio/index.ts';
import { text } from '../../../messages/text.ts';
import { formatBytes } from '../../../messages/wording.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { TEXTURE } from '../textures/table.ts';
import { LOOK_LIMITS } from './limits.ts';
import { Deferred, LOOK_VERSION, type LookKind, type Settling } from './look-kind.ts';
import { isJsonObject, type JsonObject, parseJson } from './parse-json.ts';
import { errorAt, memberPlace, ORIGINS, type Place } from './place.ts';
import { validate } from './validate.ts';

/** Files are parsed once, however many frames are read from them. */
const PARSED = new WeakMap<AssetFiles, Map<string, JsonObject>>();

/**
 * Reads look files as they are at one frame. What it returns is plain and whole: keyframes have become values, and
 * paths and URIs the definitions that they name. A file used twice gives the same object twice.
 *
 * @example
 * const shader = new LookReader(context.files, 1).read('marble.shader.json', SHADER);
 */
export class LookReader {
  /** Whether anything read so far has keyframes, or otherwise changes with the frame. */
  isAnimated = false;
  /** The fields at the top of the file under which that is so; `undefined` where that is not known. */
  readonly animatedFields = new Set<string | number | undefined>();
  #field?: string | number;
  readonly #files: AssetFiles;
  readonly #settling: Settling;
  readonly #definitions = new Map<LookKind, Map<string, unknown>>();
  /** The files being read, outermost first. */
  readonly #trail: string[] = [];
  #depth = 0;
  #count = 0;

  constructor(files: AssetFiles, frame = 1) {
    this.#files = files;
    this.#settling = {
      frame: () => {
        this.isAnimated = true;
        this.animatedFields.add(this.#field);
        return frame;
      },
      part: <T>(kind: LookKind<T> | 'texture', value: unknown, place: Place): T =>
        this.#part(kind === 'texture' ? TEXTURE : kind, value, place) as T,
      file: (written, patterns, place) => this.#find(written, patterns, place),
    };
  }

  /** `path` is one of the listed files. */
  read<T>(path: string, kind: LookKind<T>): T {
    return this.#readFile(path, kind, { file: path, line: 1 }) as T;
  }

  #part(kind: LookKind, value: unknown, place: Place): unknown {
    if (typeof value !== 'string') return this.#define(kind, value as JsonObject, place);
    const found = this.#follow(kind, value, place);
    return typeof found === 'string' ? this.#readFile(found, kind, place) : this.#define(kind, found, place);
  }

  #readFile(path: string, kind: LookKind, usedAt: Place): unknown {
    const known = getOrInsert(this.#definitions, kind, () => new Map());
    if (!known.has(path)) {
      const define = (written: JsonObject): unknown => this.#define(kind, written, placeOf(written, usedAt));
      known.set(path, this.#inside(path, usedAt, define));
    }
    return known.get(path);
  }

  #define(kind: LookKind, written: JsonObject, place: Place): unknown {
    const { depth, definitions } = LOOK_LIMITS;
    if (++this.#count > definitions) throw errorAt(place, text.looks.tooManyDefinitions(definitions), 'limit');
    if (this.#depth >= depth) throw errorAt(place, text.looks.nestedTooDeeply(depth), 'limit');
    this.#depth++;
    try {
      if (written.use !== undefined) return this.#defineFrom(kind, written, place);
      return this.#settle(validate(kind.schema, written, place), written, place);
    } finally {
      this.#depth--;
    }
  }

  /** `{ "use": FILE, ... }` is that file's definition with some fields replaced. */
  #defineFrom(kind: LookKind, written: JsonObject, place: Place): unknown {
    const usePlace = memberPlace(written, 'use', place);
    if (typeof written.use !== 'string') throw errorAt(usePlace, text.looks.useNeedsFile);
    const found = this.#follow(kind, written.use, usePlace);
    const define = (base: JsonObject): unknown => this.#define(kind, overridden(base, written, place), place);
    return typeof found === 'string' ? this.#inside(found, usePlace, define) : define(found);
  }

  /** The path of a look file, or the definition that another kind of file stands for. */
  #follow({ name, otherFiles = [] }: LookKind, written: string, place: Place): string | JsonObject {
    const own = new RegExp(`\\.${name}\\.json$`, 'i');
    const path = this.#find(written, [own, ...otherFiles.map(({ extension }) => extension)], place);
    if (own.test(path)) return path;
    const definition = otherFiles.find(({ extension }) => extension.test(path))?.definition(written);
    if (!definition) throw errorAt(place, text.looks.wrongSort(written, posix.basename(path), name));
    ORIGINS.set(definition, { place, members: new Map(Object.keys(definition).map((key) => [key, place])) });
    return definition;
  }

  #find(written: string, patterns: readonly RegExp[], place: Place): string {
    const path = this.#files.resolveAs(patterns, written, place.file);
    if (path === undefined) throw errorAt(place, text.looks.noSuchFile(written), 'not-found');
    return path;
  }

  #inside(path: string, usedAt: Place, work: (written: JsonObject) => unknown): unknown {
    const trail = this.#trail;
    if (trail.includes(path)) throw errorAt(usedAt, text.looks.cycle([...trail.slice(trail.indexOf(path)), path]));
    if (trail.length > LOOK_LIMITS.references) {
      throw errorAt(usedAt, text.looks.tooManyReferences(LOOK_LIMITS.references), 'limit');
    }
    trail.push(path);
    try {
      const parsed = PARSED.get(this.#files) ?? new Map<string, JsonObject>();
      const written = parsed.get(path) ?? parseLookFile(this.#files, path);
      PARSED.set(this.#files, parsed.set(path, written));
      return work(written);
    } finally {
      trail.pop();
    }
  }

  /** Replaces all that is deferred in `value`, which a schema made from `written`. */
  #settle(value: unknown, written: unknown, place: Place): unknown {
    if (value instanceof Deferred) return value.settle(this.#settling, place);
    if (typeof value !== 'object' || value === null) return value;
    const member = (inner: unknown, key: string | number): unknown => {
      if (this.#trail.length === 1 && !place.parent) this.#field = key;
      return typeof inner === 'object'
        ? this.#settle(inner, (written as JsonObject | undefined)?.[key], memberPlace(written, key, place))
        : inner;
    };
    const settled = Array.isArray(value)
      ? value.map(member)
      : Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, member(inner, key)]));
    ORIGINS.set(settled, { place, members: ORIGINS.get(written as object)?.members ?? new Map() });
    return settled;
  }
}

const placeOf = (written: JsonObject, otherwise: Place): Place => ORIGINS.get(written)?.place ?? otherwise;

/** Each field remembers its own file, from which its paths start. */
function overridden(base: JsonObject, written: JsonObject, place: Place): JsonObject {
  const { use: _, ...changes } = written;
  const merged = { ...base, ...changes };
  const placeOfField = (key: string): Place => memberPlace(Object.hasOwn(changes, key) ? written : base, key, place);
  ORIGINS.set(merged, { place, members: new Map(Object.keys(merged).map((key) => [key, placeOfField(key)])) });
  return merged;
}

function parseLookFile(files: AssetFiles, path: string): JsonObject {
  const top: Place = { file: path, line: 1 };
  if (files.size(path) > LOOK_LIMITS.bytes) {
    throw errorAt(top, text.looks.fileTooLarge(formatBytes(LOOK_LIMITS.bytes)), 'limit');
  }
  const written = parseJson(decodeText(files.read(path)), path);
  if (!isJsonObject(written)) throw errorAt(top, text.looks.notAnObject);
  const { version = LOOK_VERSION } = written;
  if (version !== LOOK_VERSION) {
    const place = memberPlace(written, 'version', top);
    if (typeof version !== 'number' || version < LOOK_VERSION)
      throw errorAt(place, text.looks.badVersion(LOOK_VERSION));
    throw errorAt(place, text.looks.newerVersion(version, LOOK_VERSION), 'newer-format');
  }
  delete written.version;
  delete written.$schema;
  return written;
}
