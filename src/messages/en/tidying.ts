import { counted, formatBytes, quoted } from '../wording.ts';

const assets = (count: number): string => counted(count, 'deleted asset', 'deleted assets');
const MAX_NAMED = 10;

export const tidying = {
  used: (uri: string, users: string[]) =>
    `${uri} is used by ${users.slice(0, MAX_NAMED).join(', ')}${users.length > MAX_NAMED ? ' and more' : ''}. Delete those first, or together with it.`,
  pinsLocked: (uri: string, pins: string[]) => `${uri} has a locked pin: ${pins.join(', ')}. sq unlock-pin unlocks it.`,
  trashIsLink: (folder: string) => `${quoted(folder)} is a link, and the trash must be a real folder. Remove the link.`,
  otherVolume: (uri: string) =>
    `The category of ${uri} is on another disk than its repository's trash. Use a category on the repository's own disk.`,
  otherRepository: (uri: string) => `${uri} can be restored only within its repository. Move it afterwards.`,
  placeTaken: (uri: string, id: string) =>
    `${uri} is taken by another asset. Choose a new name: sq restore ${id} --to NAME`,
  notInTrash: (wanted: string) => `No deleted asset is called ${quoted(wanted)}. sq trash lists them.`,
  unpublished: (count: number, example: string) =>
    `It holds ${counted(count, 'file', 'files')} that nobody published, such as ${quoted(example)}. Move or delete what is there by hand.`,
  restored: (uri: string) => `Restored ${uri}`,
  waiting: (count: number, days: number) =>
    `Kept ${assets(count)}, as gc does for ${days} days. sq trash --empty frees the space now.`,
  deleteAsset: {
    help: {
      summary: 'Move whole assets to the trash',
      usage: 'URI...',
      details: `An asset stays if a colleague has locked it, if it has a locked pin, or if an asset that stays references it.
sq restore undoes this. sq gc frees the space after 30 days, and sq trash --empty at once.`,
      options: { uri: 'The assets' },
      examples: ['sq delete-asset crate', 'sq delete old_crate old_barrel'],
    },
    deleted: (uri: string) => `Moved ${uri} to the trash`,
    wayBack: 'sq restore URI undoes this, and sq trash lists what is there.',
  },
  trash: {
    help: {
      summary: 'List the deleted assets, or remove them for good',
      usage: '[URI] [--empty]',
      details: 'An asset that is still referenced, or holds files that nobody published, stays in the trash.',
      options: {
        uri: 'Only what lay in this repository or category, or had this name or id',
        empty: 'Remove them for good',
        yes: 'Do not ask',
        'dry-run': 'Say what would be freed, and change nothing',
      },
      examples: ['sq trash', 'sq trash studio:/prop --empty'],
    },
    headings: ['Asset', 'Versions', 'Deleted', 'By', 'Id'],
    nothing: 'No such asset is in the trash. sq delete-asset URI puts one there.',
    question: (count: number) => `Remove ${assets(count)} for good?`,
    emptied: (result: { removed: string[]; bytesFreed: number; dryRun: boolean }) =>
      `${result.dryRun ? 'Would remove' : 'Removed'} ${assets(result.removed.length)} for good, freeing ${formatBytes(result.bytesFreed)}.`,
  },
  duplicates: {
    help: {
      summary: 'List assets that are the same, or nearly so',
      usage: '[--query QUERY]',
      details: 'It compares the content of the latest versions, and their posters. It changes nothing.',
      options: {
        query: 'Compare only the assets that match this search',
        repo: 'Only this repository; default: all',
        exact: 'Only assets with the same content',
        sheet: 'Also save a labelled contact sheet of the posters',
      },
      examples: ['sq duplicates', 'sq duplicates -q kind:texture --sheet twins.png'],
    },
    likeness: {
      identical: 'The same content:',
      contained: 'The first has all the content of the others:',
      alike: 'They look the same:',
    },
    none: 'No duplicates were found.',
  },
};
