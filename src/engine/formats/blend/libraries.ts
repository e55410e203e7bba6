import { messageOf } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { memoize } from '../../base/memoize.ts';
import type { LoadContext } from '../load-context.ts';
import type { BlendStruct } from './file/blend-struct.ts';
import { type BlendFile, readBlend } from './file/read-blend.ts';
import { writtenPath } from './survey/blend-paths.ts';

export const packedBytes = (packed: BlendStruct | undefined): Buffer | undefined =>
  packed?.bytes('data')?.subarray(0, packed.number('size'));

/** A file and those that it links from, each opened when something in it is first needed. */
export class Libraries {
  readonly main: BlendFile;
  readonly #context: LoadContext;
  readonly #opened = new Map<string, BlendFile | undefined>();
  readonly #membersOf = memoize((file: BlendFile) => memoize((code: string) => new Set(file.all(code))));
  readonly #fileOfLibrary = memoize((library: BlendStruct) => this.#openLibrary(library));
  #bytes = 0;

  constructor(path: string, context: LoadContext) {
    this.#context = context;
    this.main = this.#read(path, context.files.read(path));
    this.#opened.set(path, this.main);
  }

  /** The data-block itself, also if it is linked. Nothing, and a warning, if its library does not supply it. */
  follow(block: BlendStruct | undefined): BlendStruct | undefined {
    let found = this.#supplied(block);
    // A mesh that overrides a linked one is saved without its geometry.
    for (let depth = 0; found?.type === 'Mesh' && found.struct('id.override_library'); depth++) {
      checkLimit('referenceDepth', depth, this.main.path);
      found = this.#supplied(found.struct('id.override_library')?.struct('reference'));
    }
    return found;
  }

  #supplied(block: BlendStruct | undefined): BlendStruct | undefined {
    const library = block?.library;
    if (!block || !library) return block?.type === 'ID' ? undefined : block;
    const file = this.#fileOfLibrary(library);
    const found = file?.find(block.idCode, block.idName);
    if (file && !found) this.#context.warn(text.blendPreview.notInLibrary(block.idName, file.path));
    return found;
  }

  /** The data-block that a pointer leads to. */
  at(owner: BlendStruct, pointer: string): BlendStruct | undefined {
    return this.follow(owner.struct(pointer));
  }

  fileOf(block: BlendStruct): BlendFile {
    const code = block.type === 'ID' ? 'ID' : block.idCode;
    return [...this.#opened.values()].find((file) => file && this.#membersOf(file)(code).has(block)) ?? this.main;
  }

  /** The file of that path, if it can be read. */
  open(path: string, bytes?: Buffer): BlendFile | undefined {
    if (this.#opened.has(path)) return this.#opened.get(path);
    this.#opened.set(path, undefined);
    try {
      this.#opened.set(path, this.#read(path, bytes ?? this.#context.files.read(path)));
    } catch (error) {
      this.#context.warn(messageOf(error));
    }
    return this.#opened.get(path);
  }

  #read(path: string, bytes: Buffer): BlendFile {
    this.#bytes += bytes.length;
    checkLimit('bytes', this.#bytes, path);
    return readBlend(bytes, path);
  }

  #openLibrary(library: BlendStruct): BlendFile | undefined {
    const [written, from] = [library.string('name'), this.fileOf(library).path];
    const packed = packedBytes(library.struct('packedfile'));
    if (packed) return this.open(`${from}: ${library.idName}`, packed);
    const path = this.#context.files.resolve(writtenPath(written), from);
    if (path === undefined) this.#context.warn(text.previews.missingLibrary(written, from));
    return path === undefined ? undefined : this.open(path);
  }
}
