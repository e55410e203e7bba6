import { text } from '../../messages/text.ts';
import { changeAsset } from '../../repo/change.ts';
import { locateVersion } from '../../repo/locate.ts';
import { checkPinMovable, type PinChange, setPin } from '../../repo/pin.ts';
import { defineCommand } from '../command.ts';
import { required, URIS, urisOf, VERSION } from '../shared-options.ts';
import { styled } from '../terminal.ts';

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
    // Every asset is checked before any pin moves.
    const targets = [];
    for (const uri of urisOf(args)) targets.push(await locateVersion(session.workspace, uri, args.version));
    for (const { asset, version } of targets) checkPinMovable(asset, name, version);

    const changes: PinChange[] = [];
    for (const { asset, version } of targets) {
      changes.push(await changeAsset(asset, () => setPin(asset, name, version, args.lock), session));
    }
    return {
      json: changes.length === 1 ? changes[0] : changes,
      lines: () => changes.map((change) => text.commands.setPin.pinned({ ...change, uri: styled('bold', change.uri) })),
    };
  },
});
