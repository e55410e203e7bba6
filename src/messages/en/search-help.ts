const exportOptions = {
  csv: 'Print a spreadsheet, which sq import-metadata reads back',
  sheet: 'Also save a labelled contact sheet of the posters',
};

const rankedOptions = {
  repo: 'Only this repository; default: all',
  limit: 'How many to show; default 20',
  thumbs: 'Show posters on any terminal, in coloured blocks if need be',
  'no-thumbs': 'Show a table, even on a terminal that shows pictures',
  ...exportOptions,
};

const usageOptions = {
  uri: 'Repositories, categories or assets; default: every repository',
  count: 'Also show how many assets have each',
};

export const searchHelp = {
  search: {
    summary: 'Find assets by name, keyword, note, file or fact',
    usage: 'QUERY',
    details: `oak tree            both words          oak OR elm          either word
"old oak"           a phrase            -dead               without this word
oak*                a beginning         (oak tree) OR log   a group

kind:shader   keyword:wood   pin:previs   in:asset/prop   by:ana   color:red   ext:fbx   has:license
name:oak   notes:approved   file:diffuse   after:2026-01-01   before:30d   polycount<5000   license=cc0

Exact matches come first, then those with related words: wooden finds wood, and seat a chair. If no asset has every
word, the nearest are shown.

Put single quotes around a query that holds " * ( ) < or >, or the shell will take them.`,
    options: {
      page: 'Which page of results to show',
      all: 'Show every match',
      facets: 'Count kinds, keywords, categories and more among the matches',
      exact: 'Only the words as typed: no synonyms, other endings or corrections',
      loose: 'Give partial matches with --json and --csv too',
      ...rankedOptions,
    },
    examples: [
      'sq search oak tree -dead',
      "sq search 'crate polycount<5000 pin:previs'",
      'sq search kind:shader color:red --sheet reds.png',
    ],
  },
  similar: {
    summary: 'Find assets whose posters look like this one',
    usage: '[URI]',
    options: {
      uri: 'The asset; default: the one of this folder',
      query: 'Compare only with assets that match this search',
      ...rankedOptions,
    },
    examples: ['sq similar crate --thumbs', 'sq similar brass@2 -q kind:shader'],
  },
  listAssets: {
    summary: 'List assets, by exact keywords and metadata',
    usage: '[URI...]',
    details: `Fields: n name, p path, u URI, U URI path, k keywords, m metadata, N latest notes, t thumbnails, O poster,
v versions, V latest version, P pins.`,
    options: {
      uri: usageOptions.uri,
      keywords: 'With any of these keywords',
      'all-keywords': 'All of the keywords must be there',
      'metadata-keys': 'With any of these metadata keys',
      metadata: 'Passing any of these tests, written with = != < <= > or >=',
      'all-metadata': 'All of the keys and tests must hold',
      fields: 'What to print, in this order; default npuV',
      ...exportOptions,
    },
    examples: ['sq list-assets studio:/asset/prop -k wood metal -a', "sq list-assets -M 'polycount>1000' -f ukm"],
  },
  listKeywords: {
    summary: 'List the keywords in use',
    usage: '[URI...]',
    options: usageOptions,
    examples: ['sq list-keywords crate', 'sq list-keywords studio:/asset --count'],
  },
  listMetadata: {
    summary: 'List the metadata keys in use',
    usage: '[URI...]',
    options: usageOptions,
    examples: ['sq list-metadata studio:/asset --count'],
  },
  importMetadata: {
    summary: 'Set keywords and metadata from a spreadsheet',
    usage: 'FILE.csv',
    details: `The column "uri" or "name" names the asset, "keywords" lists its keywords, and other columns are metadata.
If any row is wrong, nothing is changed.`,
    options: {
      replace: 'Delete the keywords and values that a row leaves out',
      'dry-run': 'Only show what would change',
      encoding: 'The code page of a file that is not Unicode; default windows-1252',
    },
    examples: ['sq search in:asset/prop --csv > props.csv', 'sq import-metadata props.csv --dry-run'],
  },
  updateRepoCaches: {
    summary: 'Read every asset into the cache again',
    usage: '[URI]',
    details: 'The cache keeps itself up to date. This is for files inside an asset that were edited without sq.',
    options: { uri: 'The repository; default: the default one', 'all-repos': 'Every repository' },
    examples: ['sq update-repo-caches -a'],
  },
  listCachePath: { summary: 'Show the folder of the cache', usage: '', options: {}, examples: ['sq list-cache-path'] },
};
