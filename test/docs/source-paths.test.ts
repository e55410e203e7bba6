import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const PROJECT = join(import.meta.dirname, '../..');

const below = (folder) =>
  readdirSync(join(PROJECT, folder), { recursive: true }).map((path) => `/${folder}/${path.replaceAll('\\', '/')}`);
const sources = ['src', 'test'].flatMap(below);

test('every source file that the manual names exists', () => {
  const named = below('docs')
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(PROJECT, page), 'utf8').matchAll(/`([a-z0-9/.-]+\.ts)`/g)].map(([, path]) => ({
        page,
        path,
      })),
    );
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter(({ path }) => !sources.some((source) => source.endsWith(`/${path}`)))).toEqual([]);
});
