import { searchHelp as english } from '../en/search-help.ts';

const exportOptions = {
  csv: 'Eine Tabelle ausgeben, die sq import-metadata wieder einliest',
  sheet: 'Zusätzlich einen beschrifteten Kontaktbogen der Poster speichern',
};

const rankedOptions = {
  repo: 'Nur dieses Repository; Standard: alle',
  limit: 'Wie viele gezeigt werden; Standard 20',
  thumbs: 'Poster in jedem Terminal zeigen, notfalls als farbige Blöcke',
  'no-thumbs': 'Eine Tabelle zeigen, auch wenn das Terminal Bilder darstellt',
  ...exportOptions,
};

const usageOptions = {
  uri: 'Repositorys, Kategorien oder Assets; Standard: alle Repositorys',
  count: 'Auch zeigen, bei wie vielen Assets sie vorkommen',
};

export const searchHelp: typeof english = {
  search: {
    ...english.search,
    summary: 'Assets nach Name, Stichwort, Notiz, Datei oder Fakt finden',
    details: `oak tree            beide Wörter        oak OR elm          eines der Wörter
"old oak"           eine Phrase         -dead               ohne dieses Wort
oak*                ein Wortanfang      (oak tree) OR log   eine Gruppe

kind:shader   keyword:wood   pin:previs   in:asset/prop   by:ana   color:red   ext:fbx   has:license
name:oak   notes:approved   file:diffuse   after:2026-01-01   before:30d   polycount<5000   license=cc0

Genaue Treffer stehen vorn, dann solche mit verwandten Wörtern: wooden findet wood, und seat einen chair. Hat kein
Asset alle Wörter, werden die nächsten gezeigt.

Setzen Sie eine Anfrage mit " * ( ) < oder > in einfache Anführungszeichen, sonst wertet die Shell sie aus.`,
    options: {
      page: 'Welche Seite der Treffer gezeigt wird',
      all: 'Alle Treffer zeigen',
      facets: 'Arten, Stichwörter, Kategorien und mehr unter den Treffern zählen',
      exact: 'Nur die Wörter wie getippt: keine Synonyme, anderen Endungen oder Korrekturen',
      loose: 'Teiltreffer auch mit --json und --csv ausgeben',
      ...rankedOptions,
    },
  },
  similar: {
    ...english.similar,
    summary: 'Assets finden, deren Poster diesem ähneln',
    options: {
      uri: 'Das Asset; Standard: das dieses Ordners',
      query: 'Nur mit Assets vergleichen, die zu dieser Suche passen',
      ...rankedOptions,
    },
  },
  listAssets: {
    ...english.listAssets,
    summary: 'Assets nach genauen Stichwörtern und Metadaten auflisten',
    details: `Felder: n Name, p Pfad, u URI, U URI-Pfad, k Stichwörter, m Metadaten, N neueste Notizen, t Vorschaubilder,
O Poster, v Versionen, V neueste Version, P Pins.`,
    options: {
      uri: usageOptions.uri,
      keywords: 'Mit einem dieser Stichwörter',
      'all-keywords': 'Alle Stichwörter müssen vorkommen',
      'metadata-keys': 'Mit einem dieser Metadatenschlüssel',
      metadata: 'Mit einem erfüllten Vergleich, geschrieben mit = != < <= > oder >=',
      'all-metadata': 'Alle Schlüssel und Vergleiche müssen zutreffen',
      fields: 'Was ausgegeben wird, in dieser Reihenfolge; Standard npuV',
      ...exportOptions,
    },
  },
  listKeywords: { ...english.listKeywords, summary: 'Die verwendeten Stichwörter auflisten', options: usageOptions },
  listMetadata: {
    ...english.listMetadata,
    summary: 'Die verwendeten Metadatenschlüssel auflisten',
    options: usageOptions,
  },
  importMetadata: {
    ...english.importMetadata,
    summary: 'Stichwörter und Metadaten aus einer Tabelle setzen',
    details: `Die Spalte "uri" oder "name" nennt das Asset, "keywords" seine Stichwörter; weitere Spalten sind Metadaten.
Ist eine Zeile fehlerhaft, wird nichts geändert.`,
    options: {
      replace: 'Stichwörter und Werte löschen, die eine Zeile auslässt',
      'dry-run': 'Nur zeigen, was sich ändern würde',
      encoding: 'Die Codepage einer Datei ohne Unicode; Standard windows-1252',
    },
  },
  updateRepoCaches: {
    ...english.updateRepoCaches,
    summary: 'Jedes Asset neu in den Cache einlesen',
    details: 'Der Cache hält sich selbst aktuell. Dies ist für Dateien in einem Asset, die ohne sq bearbeitet wurden.',
    options: { uri: 'Das Repository; Standard: das voreingestellte', 'all-repos': 'Alle Repositorys' },
  },
  listCachePath: { ...english.listCachePath, summary: 'Den Ordner des Caches zeigen' },
};
