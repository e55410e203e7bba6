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
  /** Worked out when first asked for: a file describes a thousand structures, and uses a few dozen. */
  readonly fields: ReadonlyMap<string, Field>;
}

/** The file's own description of its structures, which is why one reader serves every release. */
export interface Sdna {
  layouts: Layout[];
  named: Map<string, Layout>;
}

/** Blender's is under 200 KB. */
export const LARGEST_SDNA = 1 << 22;

export function readSdna(body: Buffer, header: BlendHeader, path: string): Sdna {
  const orDamaged = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      throw error instanceof RangeError || error instanceof TypeError ? damaged(path, error) : error;
    }
  };
  const tables = orDamaged(() => readTables(body, header));
  const layouts = tables.structures.map(({ type, members }): Layout => {
    let fields: Map<string, Field> | 'being read' | undefined;
    return {
      name: tables.types[type],
      bytes: tables.sizes[type],
      get fields() {
        // No structure may contain itself. Readers can then descend freely.
        if (fields === 'being read') throw damaged(path);
        if (fields) return fields;
        fields = 'being read';
        fields = orDamaged(() => readFields(this, members, tables, named, header));
        return fields;
      },
    };
  });
  const named = new Map(layouts.map((layout) => [layout.name, layout]));
  return { layouts, named };
}

interface Tables {
  declarations: string[];
  types: string[];
  sizes: Uint16Array;
  /** `members` has the index of a type and of a declaration for each field. */
  structures: { type: number; members: Uint16Array }[];
}

/** Four tables: names of fields, names of types, sizes of types, and the fields of each structure. */
function readTables(body: Buffer, { littleEndian }: BlendHeader): Tables {
  const letters = body.toString('latin1');
  const shorts = new Uint16Array(body.length >> 1);
  const swapped = Buffer.from(shorts.buffer);
  body.copy(swapped);
  if (!littleEndian) swapped.swap16();

  let at = 0;
  const expect = (tag: string): void => {
    at = Math.ceil(at / 4) * 4 + 4;
    if (!letters.startsWith(tag, at - 4)) throw new RangeError(tag);
  };
  const countOf = (tag: string): number => {
    expect(tag);
    at += 4;
    return littleEndian ? body.readUInt32LE(at - 4) : body.readUInt32BE(at - 4);
  };
  const words = (count: number): string[] => {
    const found = letters.slice(at).split('\0', count);
    if (found.length < count) throw new RangeError('names');
    at += found.join('').length + count;
    return found;
  };
  const numbers = (count: number): Uint16Array => {
    at += 2 * count;
    if (at > body.length) throw new RangeError('numbers');
    return shorts.subarray(at / 2 - count, at / 2);
  };

  expect('SDNA');
  const declarations = words(countOf('NAME'));
  const types = words(countOf('TYPE'));
  expect('TLEN');
  const sizes = numbers(types.length);
  const structures: Tables['structures'] = [];
  for (let left = countOf('STRC'); left > 0; left--) {
    const head = numbers(2);
    if (head[0] >= types.length) throw new RangeError('type');
    structures.push({ type: head[0], members: numbers(2 * head[1]) });
  }
  return { declarations, types, sizes, structures };
}

function readFields(
  own: Layout,
  members: Uint16Array,
  { declarations, types, sizes }: Tables,
  named: Sdna['named'],
  { pointerBytes }: BlendHeader,
): Map<string, Field> {
  const fields = new Map<string, Field>();
  let offset = 0;
  // Blender pads its structures by hand, so each field follows the last.
  for (let at = 0; at < members.length; at += 2) {
    const { name, stars, count } = readDeclaration(declarations[members[at + 1]]);
    const type = types[members[at]];
    const elementBytes = stars > 0 ? pointerBytes : sizes[members[at]];
    const layout = named.get(type);
    // An embedded structure is read now, so that one of another size, or a circle, is found before anyone descends.
    const misfits = stars === 0 && layout && !(layout.fields && layout.bytes === elementBytes);
    if (count === 0 || type === undefined || misfits) throw new RangeError(name);
    fields.set(name, { name, type, stars, count, offset, elementBytes, layout });
    offset += elementBytes * count;
  }
  if (!(offset <= own.bytes)) throw new RangeError(own.name);
  return fields;
}

/** As C declares it: `*next`, `**mat`, `obmat[4][4]`, `(*function)()`. */
function readDeclaration(declaration: string): Pick<Field, 'name' | 'stars' | 'count'> {
  const isFunction = declaration.startsWith('(');
  const parts = /^\(?(\**)(\w*)/.exec(declaration) as RegExpExecArray;
  const dimensions = isFunction ? null : declaration.match(/(?<=\[)\d+(?=\])/g);
  return {
    name: parts[2],
    stars: parts[1].length,
    count: dimensions?.reduce((all, size) => all * Number(size), 1) ?? 1,
  };
}
