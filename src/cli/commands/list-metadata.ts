import { text } from '../../messages/text.ts';
import { listMetadataKeys } from '../../repo/search/list-assets.ts';
import { usageCommand } from '../results/usage-command.ts';

export default usageCommand(listMetadataKeys, () => text.search.help.listMetadata);
