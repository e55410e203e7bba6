import { text } from '../../messages/text.ts';
import { listKeywords } from '../../repo/search/list-assets.ts';
import { usageCommand } from '../results/usage-command.ts';

export default usageCommand(listKeywords, () => text.search.help.listKeywords);
