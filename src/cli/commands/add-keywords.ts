import { text } from '../../messages/text.ts';
import { checkKeywords, editKeywords } from '../../repo/records/annotations.ts';
import { defineCommand } from '../command.ts';
import { KEYWORDS } from '../shared/label-options.ts';
import { required, URIS, urisOf } from '../shared/options.ts';
import { changeEach, lineEach } from '../shared/targets.ts';

export default defineCommand({
  options: { uri: URIS, keywords: KEYWORDS },
  words: Number.POSITIVE_INFINITY,
  help: () => text.annotations.addKeywords.help,
  async run(args, session) {
    const add = checkKeywords(required(args.keywords, '-k WORD'));
    const results = await changeEach(session, urisOf(args), (asset) => ({
      uri: asset.uri,
      keywords: editKeywords(asset, { add }),
    }));
    return lineEach(results, text.annotations.keywordsNow);
  },
});
