import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import { defineCommand } from '../command.ts';
import { IMAGE_ACTIONS, IMAGE_OPTIONS, type ImageArguments, SHARED_IMAGE_OPTIONS } from '../shared/image-actions.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: IMAGE_OPTIONS,
  words: 2,
  help: () => text.filters.help,
  async run(args, { signal, onProgress }) {
    const name = required(args.words[0], 'FILTER');
    const names = Object.keys(IMAGE_ACTIONS);
    if (!names.includes(name)) throw new SqError('usage', text.filters.noSuchFilter(name, nearest(name, names), names));
    const action = IMAGE_ACTIONS[name];
    const isGiven = (option: keyof ImageArguments): boolean => args[option] !== undefined && args[option] !== false;
    const options = Object.keys(IMAGE_OPTIONS) as (keyof typeof IMAGE_OPTIONS)[];
    const idle = options.find(
      (option) => isGiven(option) && ![...SHARED_IMAGE_OPTIONS, ...action.takes].includes(option),
    );
    if (idle) throw new SqError('usage', text.filters.notTaken(`--${idle}`, name));

    const { output, format, force, from, to, by, bits, quality } = args;
    const onFrame = (done: number, total: number): void =>
      onProgress({ activity: 'rendering', done, total, unit: 'items' });
    if (output !== undefined) refuseInAsset(output);
    const shared = { output, format, force, from, to, by, bits, quality, signal, onFrame, checkOutput: refuseInAsset };
    const { written, warnings } = await action.run(required(args.words[1], 'SOURCE'), args, shared);
    return { json: { written, warnings }, warnings, lines: () => written };
  },
});
