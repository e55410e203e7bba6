import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { exists, makeFolder, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { INTEGRATIONS } from '../shared/integration-files.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: { output: { type: 'value', short: 'o', placeholder: 'FILE' }, force: { type: 'switch' } },
  words: 1,
  help: () => text.integrations.integration.help,
  async run({ words: [typed], output = '.', force }) {
    const words = text.integrations.integration;
    const names = Object.keys(INTEGRATIONS) as (keyof typeof INTEGRATIONS)[];
    const name = names.find((known) => known === required(typed, names.join('|')).toLowerCase());
    if (!name) throw new SqError('usage', words.unknown(typed, names));
    const { file, content } = INTEGRATIONS[name];
    const isFolder = statSync(output, { throwIfNoEntry: false })?.isDirectory() ?? !/\.(zip|py)$/i.test(output);
    const path = resolve(isFolder ? join(output, file) : output);
    if (exists(path) && !force) throw new SqError('conflict', words.exists(path));
    makeFolder(dirname(path));
    saveAtomically(path, await content());
    return { json: { integration: name, path }, lines: () => words.wrote[name](path).split('\n') };
  },
});
