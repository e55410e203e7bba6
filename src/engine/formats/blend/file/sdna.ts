import type { BlendHeader } from './header.ts';
import { damaged } from './limits.ts';

export interface Field {
  name: string;
  /** Without stars and brackets: `float`, `Object`. */
  type: string;
  /** 0 for a value, 1 for a pointer, 2 for a pointer to pointers. */
  stars: number;
  /** All dimensions multiplied: 16 for `obmat[4][4]`. */
  count: number;
  offset: number;
  elementBytes: number;
  /** Set when `type` is a structure. */
  layout?: Layout;
}

export interface Layout {
  name: string;
  bytes: number;
  fields: Map<string, Field>;
}

/** The file's own description of its structures, which is why one reader serves every release. */
export interface Sdna {
  layouts: Layout[];
  named: Map<string, Layout>;
}

/** Blender's is under 200 KB. */
export const LARGEST_SDNA = 1 << 22;

export function readSdna(body: Buffer, header: BlendHeader, path: string): Sdna {
  try {
    return parse(body, header);
  } catch (error) {
    throw damaged(path, error);
  }
}

/** Four tables: names of fields, names of types, sizes of types, and the fields of each structure. */
function parse(body: Buffer, { littleEndian, pointerBytes }: BlendHeader): Sdna {
  let at = 0;
  const integer = (bytes: number): number => {
    at += bytes;
    return littleEndian ? body.readUIntLE(at - bytes, bytes) : body.readUIntBE(at - bytes, bytes);
  };
  const expect = (tag: string): void => {
    at = Math.ceil(at / 4) * 4 + 4;
    if (body.toString('latin1', at - 4, at) !== tag) throw new RangeError(tag);
  };
  const word = (): string => {
    const [start, end] = [at, body.indexOf(0, at)];
    if (end < 0) throw new RangeError('name');
    at = end + 1;
    return body.toString('latin1', start, end);
  };
  const table = <T>(tag: string, read: () => T): T[] => {
    expect(tag);
    const items: T[] = [];
    for (let left = integer(4); left > 0; left--) items.push(read());
    return items;
  };

  expect('SDNA');
  const declarations = table('NAME', () => readDeclaration(word()));
  const types = table('TYPE', word);
  expect('TLEN');
  const sizes = types.map(() => integer(2));
  const layouts = table('STRC', (): Layout => {
    const own = integer(2);
    const fields = new Map<string, Field>();
    let offset = 0;
    // Blender pads its structures by hand, so each field follows the last.
    for (let left = integer(2); left > 0; left--) {
      const [type, declared] = [integer(2), declarations[integer(2)]];
      if (declared.count === 0) throw new RangeError(declared.name);
      const elementBytes = declared.stars > 0 ? pointerBytes : sizes[type];
      fields.set(declared.name, { ...declared, type: types[type], offset, elementBytes });
      offset += elementBytes * declared.count;
    }
    if (!(offset <= sizes[own])) throw new RangeError(types[own]);
    return { name: types[own], bytes: sizes[own], fields };
  });

  const named = new Map(layouts.map((layout) => [layout.name, layout]));
  for (const { fields } of layouts) for (const field of fields.values()) field.layout = named.get(field.type);
  checkNesting(layouts);
  return { layouts, named };
}

/** As C declares it: `*next`, `**mat`, `obmat[4][4]`, `(*function)()`. */
function readDeclaration(declaration: string): Pick<Field, 'name' | 'stars' | 'count'> {
  const [, stars = '', name = ''] = /^\(?(\**)(\w*)/.exec(declaration) ?? [];
  const dimensions = declaration.startsWith('(') ? [] : [...declaration.matchAll(/\[(\d+)\]/g)];
  return { name, stars: stars.length, count: dimensions.reduce((count, [, size]) => count * Number(size), 1) };
}

/** No structure may contain itself, or one of another size than it allows for. Readers can then descend freely. */
function checkNesting(layouts: Layout[]): void {
  const finished = new Map<Layout, boolean>();
  const check = (layout: Layout): void => {
    if (finished.get(layout) === false) throw new RangeError(layout.name);
    if (finished.has(layout)) return;
    finished.set(layout, false);
    for (const field of layout.fields.values()) {
      if (field.stars > 0 || !field.layout) continue;
      if (field.layout.bytes !== field.elementBytes) throw new RangeError(field.name);
      check(field.layout);
    }
    finished.set(layout, true);
  };
  layouts.forEach(check);
}
