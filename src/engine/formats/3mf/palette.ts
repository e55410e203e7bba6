import { linearFromSrgb } from '../../math/color.ts';
import type { XmlElement } from '../xml.ts';
import type { ModelPart } from './model-part.ts';

/** The colours and UVs of all property groups of a part, end to end, so that one index finds either. */
export interface Palette {
  groups: Map<number, Group>;
  colors: number[];
  uvs: number[];
}

interface Group {
  start: number;
  length: number;
  texture?: XmlElement;
  painted: boolean;
}

interface Entry {
  /** Linear RGBA. */
  color: number[];
  uv: number[];
}

const WHITE: Entry = { color: [1, 1, 1, 1], uv: [0, 0] };

const numbersIn = (list = ''): number[] => list.trim().split(/\s+/).map(Number);

/** A group may only build on those before it. */
export function readPalette({ resources }: ModelPart): Palette {
  const palette: Palette = { groups: new Map(), colors: [], uvs: [] };
  const entryOf = (id: number, index = 0): Entry => {
    const group = palette.groups.get(id);
    if (!group || !(index >= 0 && index < group.length)) return WHITE;
    const at = group.start + index;
    return { color: palette.colors.slice(4 * at, 4 * at + 4), uv: palette.uvs.slice(2 * at, 2 * at + 2) };
  };
  const add = (id: number, entries: Entry[], kind: Pick<Group, 'texture' | 'painted'>): void => {
    palette.groups.set(id, { start: palette.uvs.length / 2, length: entries.length, ...kind });
    for (const { color, uv } of entries) {
      palette.colors.push(...color);
      palette.uvs.push(...uv);
    }
  };

  for (const [id, { name, attributes, children }] of resources) {
    const rows = children.map((child) => child.attributes);
    if (name === 'basematerials' || name === 'colorgroup') {
      add(
        id,
        rows.map(({ displaycolor, color }) => ({ ...WHITE, color: parseColor(displaycolor ?? color) })),
        { painted: true },
      );
    } else if (name === 'texture2dgroup') {
      const texture = resources.get(Number(attributes.texid));
      add(
        id,
        rows.map(({ u = 0, v = 0 }) => ({ ...WHITE, uv: [Number(u), Number(v)] })),
        { texture, painted: false },
      );
    } else if (name === 'compositematerials') {
      const parts = numbersIn(attributes.matindices).map((index) => entryOf(Number(attributes.matid), index));
      add(
        id,
        rows.map(({ values }) => mixture(parts, numbersIn(values))),
        { painted: true },
      );
    } else if (name === 'multiproperties') {
      const ids = numbersIn(attributes.pids);
      const layers = ids.map((each) => palette.groups.get(each));
      const methods = ['mix', ...(attributes.blendmethods ?? '').trim().split(/\s+/)];
      const stacks = rows.map(({ pindices }) => {
        const indices = numbersIn(pindices);
        return stacked(
          ids.map((each, at) => entryOf(each, indices[at])),
          layers,
          methods,
        );
      });
      add(id, stacks, {
        texture: layers.findLast((layer) => layer?.texture)?.texture,
        painted: layers.some((layer) => layer?.painted),
      });
    }
  }
  return palette;
}

/** `#RRGGBB` or `#RRGGBBAA`, in sRGB. */
function parseColor(written = '#ffffff'): number[] {
  const [red, green, blue, alpha] = [1, 3, 5, 7].map(
    (at) => Number.parseInt(written.slice(at, at + 2) || 'ff', 16) / 255,
  );
  return [...[red, green, blue].map(linearFromSrgb), alpha];
}

/** Shares that add up to nothing are equal. */
function mixture(parts: Entry[], given: number[]): Entry {
  const shares = parts.map((_, at) => (given.some(Boolean) ? given[at] || 0 : 1));
  const total = shares.reduce((sum, share) => sum + share) || 1;
  const color = WHITE.color.map(
    (_, lane) => parts.reduce((sum, part, at) => sum + part.color[lane] * shares[at], 0) / total,
  );
  return { ...WHITE, color };
}

/** The colours from the bottom up, and the place in the topmost texture. */
function stacked(entries: Entry[], layers: (Group | undefined)[], methods: string[]): Entry {
  return entries.reduce((below, { color, uv }, at) => {
    if (layers[at]?.texture) return { color: below.color, uv };
    const over = (under: number, lane: number): number =>
      methods[at] === 'multiply' ? under * color[lane] : under + (color[lane] - under) * color[3];
    return { color: below.color.map(over), uv: below.uv };
  });
}
