import { basename, relative } from 'node:path';
import { lookKindOf, newLook, schemaFile } from '../../checkin/render/new-look.ts';
import { readText } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { required, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { output: { type: 'value', short: 'o', placeholder: 'FILE' }, schema: { type: 'switch' } },
  words: 2,
  help: () => text.output.newHelp,
  run({ words: [written, ...rest], output, schema }, { workspace }) {
    const sort = lookKindOf(required(written, 'shader|texture|light|environment|scene'));
    if (schema) {
      const content = readText(schemaFile(sort));
      return { json: JSON.parse(content), raw: () => content };
    }
    const path = newLook(workspace, sort, uriOf({ uri: output, words: rest }));
    const way = relative(workspace.directory, path);
    const picture = `${basename(path, `.${sort}.json`)}.png`;
    const command = `sq render ${forShell(way)} -o ${forShell(picture)}`;
    return {
      json: { path, kind: sort, schema: schemaFile(sort) },
      lines: () => [text.output.written(path), text.output.seeIt(command)],
    };
  },
});

const forShell = (word: string): string => (/^[\w./-]+$/.test(word) ? word : JSON.stringify(word));
