import { expect, test } from 'vitest';
import { OWN_BUNDLES } from '../../src/cli/bundles.ts';
import { commandNamed } from '../../src/cli/command-table.ts';
import { user } from '../support/sq.ts';

test('a word leads to the bundle of the command that it names', () => {
  expect([...OWN_BUNDLES.keys()].map(commandNamed)).toEqual([...OWN_BUNDLES.values()]);
});

test.each(['pin previs crate', 'path crate', 'show crate'])('sq %s starts without crypto and streams', (line) => {
  const list = "process.on('exit', () => require('fs').writeSync(2, JSON.stringify(process.moduleLoadList)));";
  const sq = user({ 'crate/a.txt': 'a', 'list.cjs': list });
  sq.publish('crate');
  const { status, stderr } = sq.run(...line.split(' '), { env: { NODE_OPTIONS: '--require ./list.cjs' } });
  expect(status).toBe(0);
  expect(JSON.parse(stderr)).toContain('NativeModule vm');
  expect(JSON.parse(stderr).filter((name) => /^NativeModule (crypto|stream)$/.test(name))).toEqual([]);
});
