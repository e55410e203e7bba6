import { text } from '../../messages/text.ts';
import { locateAsset } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { listNotes } from '../shared/notes.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI },
  words: 1,
  help: () => text.annotations.listAssetNotes.help,
  run: async (args, { workspace }) => listNotes(await locateAsset(workspace, uriOf(args))),
});
