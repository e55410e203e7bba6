import { text } from '../../messages/text.ts';
import { locateAsset } from '../../repo/locate.ts';
import { readLog } from '../../repo/records/log.ts';
import { defineCommand } from '../command.ts';
import { styled } from '../output/terminal.ts';
import { URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: { uri: URI },
  words: 1,
  help: () => text.annotations.displayLog.help,
  async run(args, { workspace }) {
    const entries = readLog((await locateAsset(workspace, uriOf(args))).asset);
    // Times are shown as the log holds them, for scripts written for Squirrel.
    const written = (time: string): string => time.replace(/^(\d+)-(\d+)-(\d+)T/, '$3/$2/$1 ');
    return {
      json: entries,
      lines: () =>
        entries.flatMap((entry) => `${styled('dim', written(entry.time))} ${entry.user}: ${entry.text}`.split('\n')),
    };
  },
});
