import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { saveNotes } from '../shared/notes.ts';
import { URI } from '../shared/options.ts';
import { namedUri, wholeAsset } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI },
  words: 1,
  deletes: true,
  help: () => text.annotations.deleteAssetNotes.help,
  async run(args, session) {
    return saveNotes({ asset: await wholeAsset(session, namedUri(args)) }, { notes: '', overwrite: true }, session);
  },
});
