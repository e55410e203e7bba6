import { text } from '../../messages/text.ts';
import { readThumbnails } from '../../repo/records/preview-record.ts';
import { defineCommand } from '../command.ts';
import { URI, VERSION } from '../shared/options.ts';
import { versionOf } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URI, version: VERSION },
  words: 1,
  help: () => text.annotations.listThumbnails.help,
  async run(args, session) {
    const { asset, version } = await versionOf(args, session);
    const { frames, poster, turntable } = readThumbnails(asset, version);
    return {
      json: { uri: asset.uri, version, poster, frames, turntable },
      lines: () => [...new Set([...frames, poster, turntable])].filter((path) => path !== null),
    };
  },
});
