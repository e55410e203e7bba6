import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { ALIASES, commandNamed } from '../../src/cli/command-table.ts';
import { splitLine } from '../../src/cli/completion/shell-words.ts';
import { loadCommand } from '../../src/cli/load-command.ts';
import { GLOBAL_OPTIONS, parseArguments, spellings, splitCommand } from '../../src/cli/parse.ts';
import { setLanguage } from '../../src/messages/text.ts';
import { user } from '../support/sq.ts';

test.each([...ALIASES.keys()])('%s has help in both languages, and its examples parse', async (name) => {
  onTestFinished(() => setLanguage('en'));
  const command = await loadCommand(name);
  const flags = Object.entries({ ...command.options }).flatMap(([long, spec]) => spellings(long, spec));
  const globals = Object.entries(GLOBAL_OPTIONS).flatMap(([long, spec]) => spellings(long, spec));
  expect(new Set([...flags, ...globals]).size).toBe(flags.length + globals.length);

  const summaries = ['en', 'de'].map((language) => {
    setLanguage(language);
    const { summary, options, examples } = command.help();
    expect(Object.keys(command.options).filter((option) => !options[option])).toEqual([]);
    const invoked = examples.map((example) => {
      const { words } = splitLine(example.replace(/ [|>#] .*/, ''));
      const { name: typed, rest } = splitCommand(words.slice(words.indexOf('sq') + 1));
      return { example, rest, name: commandNamed(typed) };
    });
    expect(invoked.map((each) => each.name)).toContain(name);
    for (const { example, rest } of invoked.filter((each) => each.name === name)) {
      expect(() => parseArguments(command, rest), example).not.toThrow();
    }
    return summary;
  });
  expect(summaries[0]).not.toBe(summaries[1]);
  expect(user().ok(name, '--help', '-l', 'german')).toContain(summaries[1]);
});

test('the overview lists every command, in the language of the locale', () => {
  const sq = user();
  const [english, german] = [sq.ok('--help'), sq.ok('--help', { env: { LANG: 'de_DE.UTF-8' } })];
  for (const name of ALIASES.keys()) for (const page of [english, german]) expect(page).toContain(`\n  ${name} `);
  expect(german).toContain('Schlagwörter');
});

test("Squirrel's 37 aliases all name a command of their own", () => {
  const aliases =
    `mr ar remr rr lr lmr rmr ldr sdr urc lcp la lk lm ak dk dak dam am dm avn lvn dvn aan lan dan at lt dt
    sp dp lp up p dv c dl`.split(/\s+/);
  expect(new Set(aliases.map(commandNamed).filter(Boolean)).size).toBe(37);
});

test('a mistyped command, option, repository, asset or pin gets a suggestion', () => {
  const sq = user({ 'crate/a.txt': 'a' });
  sq.publish('crate');
  sq.ok('pin', 'previs');
  expect(sq.run('colapse')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean collapse?') });
  expect(sq.run('collapse', 'crate', '--yse').stderr).toContain('Did you mean --yes?');
  expect(sq.fails('sdr', 'libary')).toContain('Did you mean library?');
  expect(sq.fails('dl', 'crtae')).toContain('Did you mean library:/other#crate?');
  expect(sq.fails('lp', 'prevsi', 'crate')).toContain('Did you mean PREVIS?');
  expect(sq.fails('freeze', 'prevsi')).toContain('Did you mean PREVIS?');
});

test('docs/reference/commands.md is current (node scripts/build-command-docs.mjs writes it)', () => {
  const page = execFileSync(process.execPath, ['scripts/build-command-docs.mjs', '--print'], { encoding: 'utf8' });
  expect(readFileSync('docs/reference/commands.md', 'utf8')).toBe(page);
});
