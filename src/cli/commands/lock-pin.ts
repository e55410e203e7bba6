import { text } from '../../messages/text.ts';
import { resolveVersion, setPinLock } from '../../repo/pin.ts';
import { defineCommand } from '../command.ts';
import { urisOf } from '../shared/options.ts';
import { PIN_OPTIONS, splitPin } from '../shared/pin-options.ts';
import { changeEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: PIN_OPTIONS,
  words: Number.POSITIVE_INFINITY,
  help: () => text.annotations.lockPin.help,
  async run(args, session) {
    const { pin, ...rest } = splitPin(args);
    const results = await changeEach(
      session,
      urisOf(rest),
      (asset) => setPinLock(asset, pin, true),
      (asset) => resolveVersion(asset, pin),
    );
    return lineEach(results, text.annotations.lockPin.locked);
  },
});
