// For Node 20, esbuild turns `using` into function-wide variables that remember an error. In a loop that catches the
// error and goes on, every later round would throw it again, and only in the built code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';

const SOURCE = join(import.meta.dirname, '../src');

/** Counts `using` declarations inside a `try` with a `catch` inside a loop, all in one function. */
function traps(node, inLoop = false, isCaught = false) {
  if (node === null || typeof node !== 'object') return 0;
  if (isCaught && /using$/.test(node.kind)) return 1;
  const isFunction = /Function/.test(node.type);
  const loops = !isFunction && (inLoop || /^(For|While|DoWhile)/.test(node.type));
  const catches = (key) => !isFunction && (isCaught || (loops && key === 'block' && Boolean(node.handler)));
  return Object.entries(node).reduce((sum, [key, child]) => sum + traps(child, loops, catches(key)), 0);
}

const trapsIn = (code) => traps(parseAst(code, { lang: 'ts' }));

test('no `using` stands where the build would get it wrong', () => {
  expect(trapsIn('for (;;) { try { using a = b(); } catch {} }')).toBe(1);
  const files = readdirSync(SOURCE, { recursive: true }).filter((path) => path.endsWith('.ts'));
  const codeOf = (path) => readFileSync(join(SOURCE, path), 'utf8');
  expect(files.filter((path) => /\busing \w+ =/.test(codeOf(path)) && trapsIn(codeOf(path)) > 0)).toEqual([]);
});
