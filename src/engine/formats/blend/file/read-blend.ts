import { type BlendMemory, type BlendStruct, type Block, firstStruct } from './blend-struct.ts';
import { BlockWalker } from './block-walker.ts';
import { type BlendHeader, type BlockHead, isDataBlock } from './header.ts';
import { checkBlendLimit, damaged } from './limits.ts';
import { LARGEST_SDNA, readSdna, type Sdna } from './sdna.ts';
import { unpack } from './unpack.ts';

export interface BlendFile {
  path: string;
  header: BlendHeader;
  /** The release that saved the file: 279 for 2.79, 405 for 4.5. */
  version: number;
  sdna: Sdna;
  /** `FileGlobal`, with `curscene` and `subversion`. */
  global: BlendStruct | undefined;
  /** The data-blocks with a code such as `OB`, `ME`, `MA`, `GR`, `SC` or `LI`, in order. `ID` gives the linked ones. */
  all(code: string): BlendStruct[];
  /** The file's own data-block of that code and name, as a link from another file asks for it. */
  find(code: string, name: string): BlendStruct | undefined;
  /** The body of the first block with a code such as `TEST`, the thumbnail. */
  body(code: string): Buffer | undefined;
}

/**
 * Reads a plain, gzip or zstd .blend file from memory. It is only ever data: no script or driver in it is run.
 * `path` is its name in messages.
 *
 * @example
 * const file = readBlend(bytes, 'chair.blend');
 * const meshes = file.all('OB').map((object) => object.struct('data')).filter((data) => data?.type === 'Mesh');
 */
export function readBlend(bytes: Buffer, path: string): BlendFile {
  const blocks = new BlockCollector(path);
  const walker = new BlockWalker(path, (head, start) => (body) => blocks.add(head, start, body));
  walker.push(unpack(bytes, path));
  const header = walker.finish();
  const description = blocks.body('DNA1');
  if (!description || description.length > LARGEST_SDNA) throw damaged(path);
  return blocks.file(header, readSdna(description, header, path));
}

/** Takes blocks in the order of the file, and works out which belongs to which. */
class BlockCollector {
  private readonly byCode = new Map<string, Block[]>();
  private readonly dataBlocks = new Map<bigint, Block>();
  private scope = new Map<bigint, Block>();
  private count = 0;

  constructor(private readonly path: string) {}

  add(head: BlockHead, start: number, body: Buffer): void {
    checkBlendLimit('blocks', ++this.count, this.path);
    if (head.code !== 'DATA') this.scope = new Map();
    const { code, length, address, structIndex } = head;
    const block = { code, length, address, structIndex, start, body, scope: this.scope };
    if (code === 'DATA') this.scope.set(address, block);
    else if (!this.byCode.get(code)?.push(block)) this.byCode.set(code, [block]);
    if (isDataBlock(head)) checkBlendLimit('dataBlocks', this.dataBlocks.set(address, block).size, this.path);
  }

  body(code: string): Buffer | undefined {
    return this.byCode.get(code)?.[0].body;
  }

  file(header: BlendHeader, sdna: Sdna): BlendFile {
    const { path, dataBlocks } = this;
    const memory: BlendMemory = { path, header, sdna, dataBlocks };
    const structOf = (block: Block): BlendStruct => {
      const struct = firstStruct(memory, block);
      if (!struct) throw damaged(path);
      return struct;
    };
    const all = (code: string): BlendStruct[] => (this.byCode.get(code) ?? []).map(structOf);
    const names = new Map<string, Map<string, BlendStruct>>();
    const find = (code: string, name: string): BlendStruct | undefined => {
      // Blender 5 can pack linked data-blocks into a file. They come after its own, which keep their names.
      if (!names.has(code))
        names.set(
          code,
          new Map(
            all(code)
              .reverse()
              .map((struct) => [struct.idName, struct]),
          ),
        );
      return names.get(code)?.get(name);
    };
    return {
      path,
      header,
      version: header.version,
      sdna,
      global: all('GLOB')[0],
      all,
      find,
      body: (code) => this.body(code),
    };
  }
}
