import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { listNotes } from '../shared/notes.ts';
import { URI, VERSION } from '../shared/options.ts';
import { versionOf } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.annotations.listVersionNotes.help,
  run: async (args, session) => listNotes(await versionOf(args, session)),
});
