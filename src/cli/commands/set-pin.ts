import { pinVersions } from '../../checkin/pin-versions.ts';
import { text } from '../../messages/text.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { styled } from '../output/terminal.ts';
import { required, URIS, urisOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URIS,
    pin: { type: 'value', short: 'p', aliases: ['pin-name'], placeholder: 'NAME' },
    version: VERSION,
    lock: { type: 'switch' },
  },
  words: Number.POSITIVE_INFINITY,
  help: () => text.commands.setPin.help,
  async run(args, session) {
    const name = required(args.pin ?? args.words.shift(), 'NAME');
    const targets = [];
    for (const uri of urisOf(args)) targets.push(await locateVersion(session.workspace, uri, args.version));
    const changes = await pinVersions(session.workspace, name, targets, { ...session, lock: args.lock });
    return {
      json: changes.length === 1 ? changes[0] : changes,
      warnings: [...new Set(changes.flatMap(({ warnings }) => warnings))],
      lines: () => changes.map((change) => text.commands.setPin.pinned({ ...change, uri: styled('bold', change.uri) })),
    };
  },
});
