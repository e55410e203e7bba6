/** Every command with its aliases, by help topic. Each lives in `commands/<name>.ts`, and is loaded only to be used. */
export const TOPICS = {
  everyday: {
    publish: ['p'],
    ingest: [],
    'set-pin': ['pin', 'sp'],
    search: [],
    show: [],
    path: [],
    get: [],
    checkout: [],
    update: [],
    status: [],
    diff: [],
  },
  review: { review: [], comment: [], inbox: [] },
  finding: {
    'list-assets': ['la'],
    similar: [],
    duplicates: [],
    deps: [],
    'used-by': [],
    outdated: [],
    'display-log': ['dl'],
  },
  pins: { 'delete-pin': ['dp'], 'lock-pin': ['lp'], 'unlock-pin': ['up'], freeze: [] },
  versions: {
    revert: [],
    'delete-version': ['dv'],
    collapse: ['c'],
    'delete-asset': ['delete'],
    trash: [],
    restore: [],
    move: [],
    copy: [],
    import: [],
    lock: [],
    unlock: [],
  },
  keywords: {
    'add-keywords': ['ak'],
    'list-keywords': ['lk'],
    'delete-keywords': ['dk'],
    'delete-all-keywords': ['dak'],
    'add-metadata': ['am'],
    'list-metadata': ['lm'],
    'delete-metadata': ['dm'],
    'delete-all-metadata': ['dam'],
    'import-metadata': [],
  },
  notes: {
    'add-version-notes': ['avn'],
    'list-version-notes': ['lvn'],
    'delete-version-notes': ['dvn'],
    'add-asset-notes': ['aan'],
    'list-asset-notes': ['lan'],
    'delete-asset-notes': ['dan'],
  },
  previews: { preview: [], 'add-thumbnails': ['at'], 'list-thumbnails': ['lt'], 'delete-thumbnails': ['dt'] },
  rendering: { render: [], export: [], new: [], worker: [], jobs: [], image: [], 'filter-euler': [] },
  sharing: { serve: [], token: [], share: [], remote: [], clone: [], push: [], pull: [] },
  tools: { trust: [], watch: [], doctor: [], integration: [] },
  integrity: { verify: [], repair: [], gc: [], pack: [], unpack: [], stats: [] },
  repositories: {
    'make-repo': ['mr'],
    'add-repo': ['ar'],
    'remove-repo': ['remr'],
    'rebuild-repo': ['rr'],
    'list-repos': ['lr'],
    'list-missing-repos': ['lmr', 'list-missing_repos'],
    'remove-missing-repos': ['rmr', 'remove-missing_repos'],
    'list-default-repo': ['ldr'],
    'set-default-repo': ['sdr'],
    'update-repo-caches': ['urc'],
    'list-cache-path': ['lcp'],
  },
  shell: { completion: [] },
} satisfies Record<string, Record<string, string[]>>;

export type Topic = keyof typeof TOPICS;

export const ALIASES: ReadonlyMap<string, readonly string[]> = new Map(Object.values(TOPICS).flatMap(Object.entries));

/** The command's own name, from that or an alias. */
export function commandNamed(typed: string): string | undefined {
  return ALIASES.has(typed) ? typed : [...ALIASES].find(([, aliases]) => aliases.includes(typed))?.[0];
}
