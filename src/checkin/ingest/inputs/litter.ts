// Files and folders that nobody means to keep, known by their names.
import type { SkipReason } from '../contract.ts';

/** Of macOS, Windows, Linux desktops and the makers of NAS boxes. */
const SYSTEM_FOLDER =
  /^(__MACOSX|@eaDir|[#@]recycle|[#@~]snapshots?|@Recently-Snapshot|@tmp|@sharebin|\$RECYCLE\.BIN|RECYCLER|System Volume Information|lost\+found|Network Trash Folder|Temporary Items|FOUND\.\d{3}|\.(@__thumb|AppleDouble|Trash(es|-\d+)?|Spotlight-V100|fseventsd|TemporaryItems|recycle))$/i;

const FOLDERS: readonly [SkipReason, RegExp][] = [
  ['system', SYSTEM_FOLDER],
  ['backup', /^(incrementalSave|auto-?saves?|autoback|backups?|\.stversions|\.mayaSwatches)$/i],
  ['unfinished', /\.download$/i],
  ['cache', /^(node_modules|__pycache__)$/],
  ['hidden', /^\./],
];

const FILES: readonly [SkipReason, RegExp][] = [
  [
    'system',
    /^(\._.*|\.DS_Store|\.localized|\.directory|(eh)?thumbs\.db|desktop\.ini|Icon\r)$|[:\uf03a]Zone\.Identifier$|@Syno\w+$/is,
  ],
  [
    'backup',
    /\.(blend(\d+|@)|bak\d*|3dmbak|skb|fcbak|fcstd\d|sw[op]|tmp|orig)$|~$|^~\$|^\.~lock\.|^#.*#$|_bak\d+\.hip\w*$|[._-]autosave(d|_\d+)?\.\w+$/i,
  ],
  [
    'conflict',
    /\.sync-conflict-\d|\([^()]*(conflicted copy|(case|selective sync) conflict|in Konflikt stehende|copie en conflit)[^()]*\)|[([]conflict(ed)?( \d[^()]*)?[)\]]|_conflict-\d{8}|_[^_]+_[^_]*\d{4}_(Case)?Conflict(\.|$)/i,
  ],
  ['unfinished', /\.(crdownload|part|partial|opdownload|!ut)$/i],
];

/** What a game engine makes again by itself, by the file or folder that marks its project. */
const ENGINE_CACHES: readonly [marker: RegExp, folders: RegExp][] = [
  [/^ProjectSettings$/, /^(Library|Temp|Logs|obj|UserSettings)$/],
  [/\.uproject$/i, /^(Intermediate|Saved|DerivedDataCache)$/],
];

export const isSystemFolder = (name: string): boolean => SYSTEM_FOLDER.test(name);

export const litterOfFile = (name: string): SkipReason | undefined => FILES.find(([, rule]) => rule.test(name))?.[0];

/** For the folders of one folder, which holds these names. */
export function litterOfFolders(beside: readonly string[]): (name: string) => SkipReason | undefined {
  const caches = ENGINE_CACHES.filter(([marker]) => beside.some((name) => marker.test(name)));
  return (name) =>
    caches.some(([, folders]) => folders.test(name)) ? 'cache' : FOLDERS.find(([, rule]) => rule.test(name))?.[0];
}
