import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { SQ, user } from '../support/sq.ts';

/** A window title, a cleared screen in its one-byte form, text that runs backwards, and a line written over. */
const COMMANDS = '\x1b]0;title\x07\x9b2J\u202e\rover';
const UNSAFE = /[^\P{Cc}\t\n]|\u202e/u;

// util-linux's `script` gives the command a terminal.
const hasScript = spawnSync('script', ['--version']).status === 0;

function onTerminal(sq, command) {
  const env = { PATH: process.env.PATH, SQ_HOME: sq.home, NO_COLOR: '1', TERM: 'dumb', NODE: process.execPath, SQ };
  const options = { cwd: sq.folder, env, encoding: 'utf8' };
  const { stdout, status } = spawnSync('script', ['-qec', `"$NODE" "$SQ" ${command}`, '/dev/null'], options);
  expect(status, stdout).toBe(0);
  return stdout.replaceAll('\r\n', '\n');
}

function studio() {
  const sq = user({
    [`crate/${COMMANDS}.txt`]: 'a',
    'angles.csv': `rx,ry,rz,"${COMMANDS}"\n0,0,0,1\n0,0,359,2\n`,
  });
  sq.publish('crate', '-n', COMMANDS, '-M', `client=${COMMANDS.replace('\r', '')}`);
  return sq;
}

test.skipIf(!hasScript)("no output lets users' text give commands to a terminal", () => {
  const sq = studio();
  for (const command of [
    'search crate --csv',
    'list-assets --csv',
    'list-assets -f nmN',
    'search title',
    'search title --thumbs',
    'search crate --json',
    'show crate',
    'filter-euler angles.csv',
  ]) {
    const shown = onTerminal(sq, command);
    expect(shown, command).toContain('title');
    expect(shown, command).not.toMatch(UNSAFE);
  }
});

test('a table that goes to a file or a pipe keeps every character', () => {
  expect(studio().ok('search', 'crate', '--csv')).toContain(COMMANDS.replace('\r', ''));
});
