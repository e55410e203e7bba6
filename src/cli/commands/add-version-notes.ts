import { text } from '../../messages/text.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { NOTES_OPTIONS, notesRequest, saveNotes } from '../shared/notes.ts';
import { VERSION } from '../shared/options.ts';

export default defineCommand({
  options: { ...NOTES_OPTIONS, version: VERSION },
  words: Number.POSITIVE_INFINITY,
  help: () => text.annotations.addVersionNotes.help,
  async run(args, session) {
    const { uri, notes } = notesRequest(args);
    const target = await locateVersion(session.workspace, uri, args.version);
    return saveNotes(target, { notes, overwrite: args.overwrite }, session);
  },
});
