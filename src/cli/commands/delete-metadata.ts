import { text } from '../../messages/text.ts';
import { editMetadata } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { required, URIS } from '../shared/options.ts';
import { changeEach, lineEach, namedUris } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS, metadata: { type: 'list', short: 'm', placeholder: 'KEY' } },
  words: Number.POSITIVE_INFINITY,
  deletes: true,
  help: () => text.annotations.deleteMetadata.help,
  async run(args, session) {
    const remove = required(args.metadata, '-m KEY');
    const results = await changeEach(session, namedUris(args), (asset) => ({
      uri: asset.uri,
      metadata: editMetadata(asset, { remove }),
    }));
    return lineEach(results, text.annotations.metadataNow);
  },
});
