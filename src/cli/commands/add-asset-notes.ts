import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { NOTES_OPTIONS, notesRequest, saveNotes } from '../shared/notes.ts';
import { wholeAsset } from '../shared/targets.ts';

export default defineCommand({
  options: NOTES_OPTIONS,
  words: Number.POSITIVE_INFINITY,
  help: () => text.annotations.addAssetNotes.help,
  async run(args, session) {
    const { uri, notes } = notesRequest(args);
    return saveNotes({ asset: await wholeAsset(session, uri) }, { notes, overwrite: args.overwrite }, session);
  },
});
