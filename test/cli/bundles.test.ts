import { expect, test } from 'vitest';
import { OWN_BUNDLES } from '../../src/cli/bundles.ts';
import { commandNamed } from '../../src/cli/command-table.ts';

test('a word leads to the bundle of the command that it names', () => {
  expect([...OWN_BUNDLES.keys()].map(commandNamed)).toEqual([...OWN_BUNDLES.values()]);
});
