import { resolve } from 'node:path';
import { text } from '../../messages/text.ts';
import { addThumbnails } from '../../repo/records/own-thumbnails.ts';
import { defineCommand } from '../command.ts';
import { required, URI, VERSION } from '../shared/options.ts';
import { versionOf } from '../shared/targets.ts';

export default defineCommand({
  options: {
    uri: URI,
    thumbnails: { type: 'list', short: 't', placeholder: 'FILE' },
    'poster-frame': { type: 'number', short: 'p', placeholder: 'N' },
    version: VERSION,
  },
  words: 1,
  help: () => text.annotations.addThumbnails.help,
  async run(args, session) {
    const files = required(args.thumbnails, '-t FILE').map((file) => resolve(session.workspace.directory, file));
    const target = await versionOf(args, session);
    const thumbnails = await addThumbnails(target, files, { ...session, posterFrame: args['poster-frame'] });
    const result = { uri: target.asset.uri, version: target.version, ...thumbnails };
    return {
      json: result,
      lines: () => [text.annotations.addThumbnails.added(result.uri, result.version, result.frames.length)],
    };
  },
});
