import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { AssetFiles } from '../../src/engine/base/asset-files.ts';
import { createLoadContext } from '../../src/engine/formats/load-context.ts';
import { graphValue } from './graph-value.ts';

/** A load context over a real folder, and the warnings it is given. */
export function contextOver(folder) {
  const listed = readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => ({ path, location: join(folder, path), size: statSync(join(folder, path)).size }));
  const warnings = [];
  return { ...createLoadContext(new AssetFiles(listed), { onWarning: (each) => warnings.push(each) }), warnings };
}

/** A square PNG of one RGBA colour, or of what `color(x, y)` gives. */
export function squarePng(color, size = 2) {
  const png = new PNG({ width: size, height: size });
  for (let at = 0; at < size * size; at++) {
    png.data.set(
      [...(Array.isArray(color) ? color : color(at % size, Math.floor(at / size))), 255].slice(0, 4),
      at * 4,
    );
  }
  return PNG.sync.write(png);
}

export function expectLanes(input, expected, point = {}) {
  const lanes = [expected].flat();
  expect(graphValue(input, point).slice(0, lanes.length)).toEqual(lanes.map((lane) => expect.closeTo(lane, 2)));
}

/** A MaterialX node. Each input is `type:value`, `type:@nodename`, or `type:$interfacename`, then any more attributes. */
export function mtlxNode(category, name, type, inputs = {}) {
  const written = Object.entries(inputs).map(([input, spec]) => {
    const [, inputType, mark, value, more = ''] = /^(\w+):([@$]?)([^|]*)(?:\|(.*))?$/.exec(spec);
    const attribute = { '@': 'nodename', $: 'interfacename', '': 'value' }[mark];
    return `<input name="${input}" type="${inputType}" ${attribute}="${value}" ${more}/>`;
  });
  return `<${category} name="${name}" type="${type}">\n${written.join('\n')}\n</${category}>\n`;
}

export const mtlx = (...parts) => `<?xml version="1.0"?>\n<materialx version="1.39">\n${parts.join('')}</materialx>\n`;

/** An IES file with one row of `candelas` for each horizontal angle. */
export function iesFile({
  type = 1,
  vertical = [0, 45, 90],
  horizontal = [0],
  candelas = [[100, 50, 0]],
  head = 'IESNA:LM-63-2002\n[MANUFAC] Müller',
  tilt = 'NONE',
} = {}) {
  const counts = `1 -1 2.0 ${vertical.length} ${horizontal.length} ${type} 2 0 0 0`;
  const rows = [vertical, horizontal, ...candelas].map((row) => row.join(' '));
  return [head, `TILT=${tilt}`, counts, '1 1 12.5', ...rows, ''].join('\n');
}
