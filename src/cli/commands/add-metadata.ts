import { text } from '../../messages/text.ts';
import { editMetadata, parseMetadata } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { required, URIS, urisOf } from '../shared/options.ts';
import { changeEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS, metadata: { type: 'list', short: 'm', placeholder: 'KEY=VALUE' } },
  words: Number.POSITIVE_INFINITY,
  help: () => text.annotations.addMetadata.help,
  async run(args, session) {
    const set = parseMetadata(required(args.metadata, '-m KEY=VALUE'));
    const results = await changeEach(session, urisOf(args), (asset) => ({
      uri: asset.uri,
      metadata: editMetadata(asset, { set }),
    }));
    return lineEach(results, text.annotations.metadataNow);
  },
});
