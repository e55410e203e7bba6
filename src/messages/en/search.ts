import { counted, quoted } from '../wording.ts';
import { searchHelp } from './search-help.ts';

export const search = {
  help: searchHelp,

  waitingForCache: (repository: string) => `Waiting for another sq, which is indexing ${repository}.`,
  cacheInMemory: (folder: string, cause: string) =>
    `No cache can be kept in ${quoted(folder)} (${cause}), so every asset is read. Set SQUIRREL_CACHE_PATH to a folder on a local disk.`,
  cacheInsideRepository: 'it lies inside the repository',
  sqliteMissing: (installer: string, cause: string) =>
    `This needs SQLite, which is not installed for this Node (${cause}). Install Node 22.14 or later, or run: node ${quoted(installer)}`,
  sqliteUnusable: (cause: string) =>
    `This needs SQLite, which could not be loaded (${cause}). Install sq again. If that does not help, sq has no SQLite for this system.`,
  repositorySkipped: (name: string, root: string) => `${name} was not searched: it is not at ${quoted(root)}.`,

  unclosedQuote: 'This quote is never closed.',
  unclosedBracket: 'This bracket is never closed.',
  strayBracket: 'This bracket closes nothing.',
  operatorAlone: (operator: string) => `${operator} lacks a word to act on. To search for it, write it in lower case.`,
  valueMissing: (filter: string) => `${filter} needs a value, with no space before it.`,
  badDate: (date: string) => `${quoted(date)} is not a date. Write 2026-01-31, 2026-01, 2026, or an age such as 7d.`,
  queryTooLong: (limit: number) => `A query may have up to ${limit} characters.`,
  queryTooDeep: (limit: number) => `A query may nest up to ${limit} deep.`,
  tooManyClauses: (limit: number) => `A query may have up to ${limit} words, phrases and filters.`,
  unknownKey: (key: string, suggestion?: string) =>
    `${quoted(key)} is not a filter, and no asset has metadata or a fact of that name.${suggestion ? ` Did you mean ${suggestion}?` : ''}`,
  badCount: (name: string) => `The ${name} must be a whole number, 0 or more.`,
  badTest: (test: string) => `${quoted(test)} is not a test. Write a key, one of = != < <= > >=, and a value.`,
  noPoster: (uri: string) => `${uri} has no rendered poster to compare. sq preview renders one.`,

  noSuchFile: (file: string) => `There is no file at ${quoted(file)}.`,
  fileTooLarge: (file: string, limit: string) => `${quoted(file)} is larger than ${limit}. Split it.`,
  isWorkbook: (file: string) => `${quoted(file)} is a workbook. Save it as CSV, in UTF-8.`,
  legacyEncoding: (file: string, encoding: string) =>
    `${quoted(file)} is not Unicode and was read as ${encoding}. If accents are wrong, run this again with --encoding.`,
  unknownEncoding: (encoding: string) =>
    `${quoted(encoding)} is not a known encoding. Examples: windows-1250, macintosh, shift_jis, gbk.`,
  noHeadings: (file: string) =>
    `${quoted(file)} has no row of headings with "uri" or "name" and one more column. sq search --csv writes an example.`,
  unclosedCell: (file: string, row: number) =>
    `${quoted(file)} has a quote in row ${row} that is never closed, or closed before its cell ends.`,
  columnTwice: (file: string, heading: string) => `${quoted(file)} has two columns headed ${quoted(heading)}.`,
  importRefused: (file: string, problems: string[]) =>
    `Nothing was imported from ${quoted(file)}:\n  ${problems.join('\n  ')}`,
  inRow: (row: number, problem: string) => `Row ${row}: ${problem}`,
  assetTwice: (row: number) => `Row ${row} has the same asset with other values.`,
  tooManyCells: 'It has more cells than there are headings. Put a value that holds the separator in quotes.',
  rowWithoutAsset: 'It names no asset.',
  valuesDoubtful: (count: number, examples: string[]) =>
    `Taken as typed, ${counted(count, 'value', 'values')} may not compare as meant. Write numbers as 1234.5 and dates as 2026-01-31.\n  ${examples.join('\n  ')}`,
  valuesKept: (count: number) =>
    `Kept ${counted(count, 'keyword or value', 'keywords and values')} that the file leaves out. --replace deletes them.`,
  valuesRespelled: (count: number) =>
    `Kept the spelling of ${counted(count, 'value', 'values')} that the file only formats differently, as 7 for 007.`,
  imported: (changed: number, listed: number, isDryRun: boolean) =>
    `${isDryRun ? 'Would change' : 'Changed'} ${changed} of ${counted(listed, 'asset', 'assets')}.`,

  headings: {
    asset: 'Asset',
    kind: 'Kind',
    version: 'Latest',
    keywords: 'Keywords',
    match: 'Match',
    distance: 'Distance',
  },
  fields: {
    name: 'name',
    keywords: 'keyword',
    metadata: 'metadata',
    notes: 'notes',
    files: 'file',
    facts: 'fact',
    contents: 'inside',
    documents: 'text',
  },
  partial: 'No asset has every word. These come nearest.',
  lacks: (words: string[]) => `lacks: ${words.join(' ')}`,
  exactAndLoose: 'Choose either --exact or --loose.',
  synonymsUnread: (file: string, limit: string) =>
    `${quoted(file)} was not used. It must be a plain file that you may read, of up to ${limit}.`,
  synonymsFaulty: (file: string, line: number) =>
    `Line ${line} of ${quoted(file)} was not used. Write "sofa, couch" or "seat: chair, stool".`,
  corrected: (typed: string, used: string) => `Nothing holds ${quoted(typed)}, so ${quoted(used)} was searched for.`,
  matchCount: (total: number) => (total === 0 ? 'No asset matches.' : `${counted(total, 'match', 'matches')} in all.`),
  pageOf: (first: number, last: number, total: number, next?: number) =>
    `${first} to ${last} of ${total}.${next ? ` --page ${next} shows more.` : ''}`,
  badPage: 'Pages are counted from 1.',
  nothingSimilar: 'There is no other rendered poster to compare with.',
  csvAndJson: 'Choose either --csv or --json.',
  unknownField: (letter: string, place: string, known: string) =>
    `${quoted(letter)} in ${place} is not a field. The letters are ${known}.`,
  sheetNotPng: (file: string) => `A contact sheet is a PNG, so ${quoted(file)} must end in .png.`,
  sheetTooLarge: (count: number, limit: number) =>
    `A contact sheet holds up to ${limit} posters, and there are ${count}.`,
  sheetEmpty: 'No asset matches, so no contact sheet was saved.',
  sheetSaved: (file: string, count: number) => `Saved ${counted(count, 'poster', 'posters')} to ${file}`,
  rebuilt: (repository: string, assets: number) => `Read ${counted(assets, 'asset', 'assets')} of ${repository}.`,
};
