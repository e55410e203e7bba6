import { appendFileSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeTree } from '../support/folders.ts';
import { SQ, user } from '../support/sq.ts';
import { studio } from '../support/studio.ts';

const EVENTS = ['before_publish', 'after_publish', 'before_pin', 'after_pin'];
const LOGGING = `[hooks]\n${EVENTS.map((event) => `${event} = node ".hooks/log it.cjs"`).join('\n')}`;

/** `heard` gives what the logging hook has been sent since it was last asked. */
function hooked(declared = LOGGING, scripts = {}) {
  const sq = studio({ 'crate/a.txt': 'a' }, declared);
  const log = join(sq.root, 'heard');
  writeTree(sq.repository, {
    '.hooks/log it.cjs': `const fs = require('fs'); fs.appendFileSync('../heard', fs.readFileSync(0));`,
    ...scripts,
  });
  let read = 0;
  const heard = () => {
    const lines = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').slice(read) : [];
    read += lines.length;
    return lines.map((line) => JSON.parse(line));
  };
  return { ...sq, heard };
}

test('trusted hooks get JSON before and after publish, pin and revert', () => {
  const sq = hooked();
  sq.ok('trust', { input: 'y\n' });
  const notes = '$(touch oops); "quoted"';
  const { path, uri, preview } = sq.json('publish', 'crate', '-k', 'wood', '-n', notes, '--pin', 'previs');
  const file = { path: 'a.txt', location: join(sq.folder, 'crate/a.txt'), size: 1 };
  expect(sq.heard()).toMatchObject([
    { event: 'before_publish', repository: 'studio', uri, notes, keywords: ['WOOD'], pins: ['PREVIS'], files: [file] },
    { event: 'before_pin', pin: 'PREVIS', version: null, previous: null },
    { event: 'after_publish', version: 1, path, poster: preview.poster },
    { event: 'after_pin', pin: 'PREVIS', version: 1, path },
  ]);
  sq.publish('crate', '--dry-run');
  sq.publish('crate', '--if-changed');
  expect(sq.heard().map(({ event }) => event)).toEqual(['before_publish']);

  sq.write({ 'crate/a.txt': 'b' });
  sq.publish('crate');
  sq.heard();
  sq.ok('pin', 'previs');
  sq.ok('revert', 'crate@1');
  expect(sq.heard()).toMatchObject([
    { event: 'before_pin', version: 2, previous: 1 },
    { event: 'after_pin', version: 2, previous: 1 },
    { event: 'before_publish' },
    { event: 'after_publish', version: 3 },
  ]);
});

test('no hook runs until this user trusts this repository, and any change ends the trust', () => {
  const declared = `${LOGGING}\nafter_pin = node tools/other.cjs`;
  const sq = hooked(declared, { 'tools/other.cjs': '' });
  const runsHooks = (person = sq, uri = 'studio:/a#crate') => {
    const { warnings } = person.publish(join(sq.folder, 'crate'), '-u', uri);
    const hasRun = sq.heard().length > 0;
    expect(warnings).toEqual(hasRun ? [] : [expect.stringContaining('sq trust')]);
    return hasRun;
  };
  expect(sq.run('trust').status).toBe(2);
  expect(sq.run('trust', { input: 'n\n' }).stderr).toContain('tools/other.cjs');
  expect(runsHooks()).toBe(false);
  const changes = [
    () => appendFileSync(join(sq.repository, '.hooks/log it.cjs'), '\n'),
    () => appendFileSync(join(sq.repository, 'tools/other.cjs'), '\n'),
    () => writeTree(sq.repository, { '.hooks/lib/new.cjs': '' }),
    () => sq.declare(`${declared} more`),
    () => sq.ok('trust', '--revoke'),
  ];
  for (const change of changes) {
    sq.ok('trust', '--yes');
    expect(runsHooks()).toBe(true);
    change();
    expect(runsHooks()).toBe(false);
  }

  sq.ok('trust', '--yes');
  const colleague = user();
  colleague.ok('add-repo', '-d', sq.repository);
  expect(runsHooks(colleague)).toBe(false);
  cpSync(sq.repository, join(sq.root, 'copy'), { recursive: true, verbatimSymlinks: true });
  sq.ok('add-repo', '-d', join(sq.root, 'copy'), '--name', 'copy');
  expect(runsHooks(sq, 'copy:/a#crate')).toBe(false);

  sq.declare(`${declared} more\n[rules]\nrequire_hooks = yes`);
  expect(runsHooks()).toBe(true);
  expect(colleague.fails('pin', 'final', 'crate')).toContain('require_hooks');
});

test('failing hooks refuse beforehand, along with the rules, and only warn afterwards', () => {
  const scripts = { '.hooks/no.cjs': 'console.error("not on Fridays"); process.exit(3)' };
  const before =
    'before_publish = node .hooks/no.cjs\nbefore_publish = no-such-program\nbefore_publish = .hooks/absent';
  const sq = hooked(`[rules]\nrequire_notes = yes\n[hooks]\n${before}`, scripts);
  sq.ok('trust', '--yes');
  expect(sq.fails('publish', 'crate')).toMatch(
    /require_notes.*\n.*ended with 3: not on Fridays\n.*not found.*\n.*could not be started/,
  );
  expect(sq.json('search', '*')).toEqual([]);

  sq.declare('[hooks]\nafter_publish = node .hooks/no.cjs\nbefore_pin = node .hooks/no.cjs');
  sq.ok('trust', '--yes');
  expect(sq.publish('crate')).toMatchObject({ version: 1, warnings: [expect.stringContaining('not on Fridays')] });
  expect(sq.fails('pin', 'final')).toContain('not on Fridays');
  expect(sq.json('show', 'crate').pins).toEqual({ LATEST: 1 });
});

test('a hook that hangs is ended by its timeout, and by Ctrl-C', async () => {
  const scripts = {
    '.hooks/hang.cjs': `require('fs').writeFileSync('../pid', '' + process.pid); setInterval(() => {}, 1e3)`,
  };
  const sq = hooked('[hooks]\nbefore_publish = node .hooks/hang.cjs', scripts);
  sq.ok('trust', '--yes');
  const { child, ended } = sq.start(['publish', 'crate']);
  const pid = await vi.waitUntil(
    () => existsSync(join(sq.root, 'pid')) && Number(readFileSync(join(sq.root, 'pid'))),
    60_000,
  );
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');

  sq.declare('[hooks]\nbefore_publish = node .hooks/hang.cjs\ntimeout = 1');
  expect(sq.fails('publish', 'crate')).toContain('stopped after 1 second');
});

test('a file that changes after it was checked is not stored', () => {
  const sq = hooked(
    `[hooks]\nbefore_publish = node -e "fs.writeFileSync(JSON.parse(fs.readFileSync(0)).files[0].location, 'b')"`,
  );
  sq.ok('trust', '--yes');
  expect(sq.fails('publish', 'crate')).toContain('changed after it was checked');
  expect(sq.json('search', '*')).toEqual([]);
});

test('a hook may call sq, but not for ever', () => {
  const sq = hooked(`[hooks]\nafter_publish = node "${SQ}" publish ../work/crate --preview none`);
  sq.ok('trust', '--yes');
  expect(sq.run('publish', 'crate', '--preview', 'none')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('levels deep'),
  });
  expect(sq.json('show', 'crate').latest).toBe(4);
});
