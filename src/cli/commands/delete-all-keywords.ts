import { text } from '../../messages/text.ts';
import { editKeywords, readKeywords } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { URIS } from '../shared/options.ts';
import { changeEach, lineEach, namedUris } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS },
  words: Number.POSITIVE_INFINITY,
  deletes: true,
  help: () => text.annotations.deleteAllKeywords.help,
  async run(args, session) {
    const results = await changeEach(session, namedUris(args), (asset) => ({
      uri: asset.uri,
      keywords: editKeywords(asset, { remove: readKeywords(asset) }),
    }));
    return lineEach(results, text.annotations.keywordsNow);
  },
});
