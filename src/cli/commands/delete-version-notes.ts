import { text } from '../../messages/text.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { saveNotes } from '../shared/notes.ts';
import { URI, VERSION } from '../shared/options.ts';
import { namedUri } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  deletes: true,
  help: () => text.annotations.deleteVersionNotes.help,
  async run(args, session) {
    const target = await locateVersion(session.workspace, namedUri(args), args.version);
    return saveNotes(target, { notes: '', overwrite: true }, session);
  },
});
