import type { search as english } from '../en/search.ts';
import { counted, quoted } from '../wording.ts';
import { searchHelp } from './search-help.ts';

export const search: typeof english = {
  help: searchHelp,

  waitingForCache: (repository) => `Warte auf ein anderes sq, das gerade ${repository} indiziert.`,
  cacheInMemory: (folder, cause) =>
    `In ${quoted(folder)} lässt sich kein Cache anlegen (${cause}), daher wird jedes Asset gelesen. Setzen Sie SQUIRREL_CACHE_PATH auf einen Ordner auf einer lokalen Platte.`,
  cacheInsideRepository: 'er liegt im Repository',
  sqliteMissing: (installer, cause) =>
    `Dafür wird SQLite gebraucht, das für dieses Node nicht installiert ist (${cause}). Installieren Sie Node 22.14 oder neuer, oder führen Sie aus: node ${quoted(installer)}`,
  sqliteUnusable: (cause) =>
    `Dafür wird SQLite gebraucht, das sich nicht laden ließ (${cause}). Installieren Sie sq erneut. Hilft das nicht, hat sq kein SQLite für dieses System.`,
  repositorySkipped: (name, root) => `${name} wurde nicht durchsucht: Es liegt nicht unter ${quoted(root)}.`,

  unclosedQuote: 'Dieses Anführungszeichen wird nicht geschlossen.',
  unclosedBracket: 'Diese Klammer wird nicht geschlossen.',
  strayBracket: 'Diese Klammer schließt nichts.',
  operatorAlone: (operator) => `Zu ${operator} fehlt ein Wort. Um danach zu suchen, schreiben Sie es klein.`,
  valueMissing: (filter) => `${filter} braucht einen Wert, ohne Leerzeichen davor.`,
  badDate: (date) => `${quoted(date)} ist kein Datum. Schreiben Sie 2026-01-31, 2026-01, 2026 oder ein Alter wie 7d.`,
  queryTooLong: (limit) => `Eine Suchanfrage darf höchstens ${limit} Zeichen haben.`,
  queryTooDeep: (limit) => `Eine Suchanfrage darf höchstens ${limit} Ebenen tief verschachtelt sein.`,
  tooManyClauses: (limit) => `Eine Suchanfrage darf höchstens ${limit} Wörter, Phrasen und Filter haben.`,
  unknownKey: (key, suggestion) =>
    `${quoted(key)} ist kein Filter, und kein Asset hat Metadaten oder Fakten dieses Namens.${suggestion ? ` Meinten Sie ${suggestion}?` : ''}`,
  badCount: (name) => `Der Wert für ${name} muss eine ganze Zahl ab 0 sein.`,
  badTest: (test) => `${quoted(test)} ist kein Vergleich. Schreiben Sie Schlüssel, eines von = != < <= > >= und Wert.`,
  noPoster: (uri) => `${uri} hat kein gerendertes Poster zum Vergleichen. sq preview rendert eines.`,

  noSuchFile: (file) => `Unter ${quoted(file)} liegt keine Datei.`,
  fileTooLarge: (file, limit) => `${quoted(file)} ist größer als ${limit}. Teilen Sie die Datei auf.`,
  isWorkbook: (file) => `${quoted(file)} ist eine Arbeitsmappe. Speichern Sie sie als CSV in UTF-8.`,
  legacyEncoding: (file, encoding) =>
    `${quoted(file)} ist kein Unicode und wurde als ${encoding} gelesen. Sind Umlaute falsch, wiederholen Sie den Befehl mit --encoding.`,
  unknownEncoding: (encoding) =>
    `${quoted(encoding)} ist keine bekannte Kodierung. Beispiele: windows-1250, macintosh, shift_jis, gbk.`,
  noHeadings: (file) =>
    `${quoted(file)} hat keine Kopfzeile mit "uri" oder "name" und einer weiteren Spalte. sq search --csv schreibt ein Beispiel.`,
  unclosedCell: (file, row) =>
    `${quoted(file)} hat in Zeile ${row} ein Anführungszeichen, das nicht oder vor dem Ende der Zelle geschlossen wird.`,
  columnTwice: (file, heading) => `${quoted(file)} hat zwei Spalten mit der Überschrift ${quoted(heading)}.`,
  importRefused: (file, problems) => `Aus ${quoted(file)} wurde nichts importiert:\n  ${problems.join('\n  ')}`,
  inRow: (row, problem) => `Zeile ${row}: ${problem}`,
  assetTwice: (row) => `Zeile ${row} nennt dasselbe Asset mit anderen Werten.`,
  tooManyCells: 'Sie hat mehr Zellen als Überschriften. Setzen Sie Werte mit dem Trennzeichen in Anführungszeichen.',
  rowWithoutAsset: 'Sie nennt kein Asset.',
  valuesDoubtful: (count, examples) =>
    `Wie getippt übernommen, aber wohl nicht vergleichbar: ${counted(count, 'Wert', 'Werte')}. Schreiben Sie Zahlen als 1234.5 und Daten als 2026-01-31.\n  ${examples.join('\n  ')}`,
  valuesKept: (count) =>
    `Beibehalten, obwohl nicht in der Datei: ${counted(count, 'Stichwort oder Wert', 'Stichwörter und Werte')}. --replace löscht sie.`,
  valuesRespelled: (count) =>
    `Bei ${counted(count, 'Wert', 'Werten')} blieb die Schreibweise: Die Datei formatiert nur anders, etwa 7 für 007.`,
  imported: (changed, listed, isDryRun) =>
    `${isDryRun ? 'Zu ändern' : 'Geändert'}: ${changed} von ${counted(listed, 'Asset', 'Assets')}.`,

  headings: {
    asset: 'Asset',
    kind: 'Art',
    version: 'Neueste',
    keywords: 'Stichwörter',
    match: 'Treffer',
    distance: 'Abstand',
  },
  fields: {
    name: 'Name',
    keywords: 'Stichwort',
    metadata: 'Metadaten',
    notes: 'Notizen',
    files: 'Datei',
    facts: 'Fakt',
    contents: 'enthält',
    documents: 'Text',
  },
  partial: 'Kein Asset hat alle Wörter. Diese kommen am nächsten.',
  lacks: (words) => `ohne: ${words.join(' ')}`,
  exactAndLoose: 'Wählen Sie entweder --exact oder --loose.',
  synonymsUnread: (file, limit) =>
    `${quoted(file)} wurde nicht verwendet. Es muss eine gewöhnliche, lesbare Datei von höchstens ${limit} sein.`,
  synonymsFaulty: (file, line) =>
    `Zeile ${line} von ${quoted(file)} wurde nicht verwendet. Schreiben Sie "sofa, couch" oder "seat: chair, stool".`,
  corrected: (typed, used) => `${quoted(typed)} kommt nirgends vor, daher wurde nach ${quoted(used)} gesucht.`,
  matchCount: (total) => (total === 0 ? 'Kein Asset passt.' : `Insgesamt ${total} Treffer.`),
  pageOf: (first, last, total, next) =>
    `${first} bis ${last} von ${total}.${next ? ` --page ${next} zeigt weitere.` : ''}`,
  badPage: 'Seiten werden ab 1 gezählt.',
  nothingSimilar: 'Es gibt kein anderes gerendertes Poster zum Vergleichen.',
  csvAndJson: 'Wählen Sie entweder --csv oder --json.',
  unknownField: (letter, place, known) => `${quoted(letter)} in ${place} ist kein Feld. Die Buchstaben sind ${known}.`,
  sheetNotPng: (file) => `Ein Kontaktbogen ist ein PNG, daher muss ${quoted(file)} auf .png enden.`,
  sheetTooLarge: (count, limit) => `Ein Kontaktbogen fasst höchstens ${limit} Poster, es sind aber ${count}.`,
  sheetEmpty: 'Kein Asset passt, daher wurde kein Kontaktbogen gespeichert.',
  sheetSaved: (file, count) => `${count} Poster gespeichert in ${file}`,
  rebuilt: (repository, assets) => `${counted(assets, 'Asset', 'Assets')} aus ${repository} eingelesen.`,
};
