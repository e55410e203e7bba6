import { text } from '../../messages/text.ts';
import { editKeywords } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { KEYWORDS } from '../shared/label-options.ts';
import { required, URIS } from '../shared/options.ts';
import { changeEach, lineEach, namedUris } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS, keywords: KEYWORDS },
  words: Number.POSITIVE_INFINITY,
  deletes: true,
  help: () => text.annotations.deleteKeywords.help,
  async run(args, session) {
    const remove = required(args.keywords, '-k WORD');
    const results = await changeEach(session, namedUris(args), (asset) => ({
      uri: asset.uri,
      keywords: editKeywords(asset, { remove }),
    }));
    return lineEach(results, text.annotations.keywordsNow);
  },
});
