import { text } from '../../messages/text.ts';
import { upperName } from '../../repo/names.ts';
import { checkPinDeletable, deletePin } from '../../repo/pin.ts';
import { defineCommand } from '../command.ts';
import { PIN_OPTIONS, splitPin } from '../shared/pin-options.ts';
import { changeEach, lineEach, namedUris } from '../shared/targets.ts';

export default defineCommand({
  options: PIN_OPTIONS,
  words: Number.POSITIVE_INFINITY,
  deletes: true,
  help: () => text.annotations.deletePin.help,
  async run(args, session) {
    const { pin, ...rest } = splitPin(args);
    const results = await changeEach(
      session,
      namedUris(rest),
      (asset) => ({ uri: asset.uri, pin: upperName(pin), version: deletePin(asset, pin) }),
      (asset) => checkPinDeletable(asset, pin),
    );
    return lineEach(results, text.annotations.deletePin.deleted);
  },
});
