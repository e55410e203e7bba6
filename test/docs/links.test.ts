import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';

const PROJECT = resolve(import.meta.dirname, '../..');

const below = (folder) => readdirSync(join(PROJECT, folder), { recursive: true }).map((path) => join(folder, path));
const pages = [...readdirSync(PROJECT), ...below('docs')].filter((path) => path.endsWith('.md'));

const withoutBlocks = (page) => readFileSync(resolve(PROJECT, page), 'utf8').replace(/^```[\s\S]*?^```/gm, '');

function linksIn(page) {
  const prose = withoutBlocks(page).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split('#');
      return { link, anchor, file: path ? resolve(PROJECT, dirname(page), path) : resolve(PROJECT, page) };
    });
}

/** As GitHub makes them from the headings. */
const anchorsIn = (page) =>
  [...withoutBlocks(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('every link and picture in %s leads somewhere', (page) => {
  const broken = linksIn(page).filter(
    ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test('every page and picture of the manual is linked from another page', () => {
  const linked = new Set(pages.flatMap(linksIn).map(({ file }) => relative(PROJECT, file)));
  expect(below('docs').filter((path) => /\.\w+$/.test(path) && !linked.has(path))).toEqual([]);
});
