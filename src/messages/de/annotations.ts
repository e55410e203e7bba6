import type { annotations as english } from '../en/annotations.ts';
import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const pairs = (metadata: Record<string, string>): string =>
  Object.entries(metadata)
    .map((pair) => pair.join('='))
    .join(', ');

export const annotations: typeof english = {
  keywordsNow: ({ uri, keywords }: { uri: string; keywords: string[] }) =>
    `${uri}: ${keywords.join(', ') || 'keine Schlagwörter'}`,
  metadataNow: ({ uri, metadata }: { uri: string; metadata: Record<string, string> }) =>
    `${uri}: ${pairs(metadata) || 'keine Metadaten'}`,
  notes: {
    saved: (subject: string) => `Die Notizen zu ${subject} sind gespeichert`,
    deleted: (subject: string) => `${subject} hat keine Notizen mehr; das Protokoll bewahrt ihren Text`,
  },
  addKeywords: {
    help: {
      summary: 'Assets Schlagwörter hinzufügen',
      usage: '[URI...] -k WORD...',
      options: { uri: cli.options.uris, keywords: 'Die Schlagwörter; in Großbuchstaben gespeichert' },
      examples: ['sq add-keywords crate -k wood prop', 'sq ak -u crate barrel -k "old town"'],
    },
  },
  deleteKeywords: {
    help: {
      summary: 'Schlagwörter von Assets entfernen',
      usage: 'URI... -k WORD...',
      options: { uri: 'Die Assets', keywords: 'Die Schlagwörter' },
      examples: ['sq delete-keywords crate -k wood'],
    },
  },
  deleteAllKeywords: {
    help: {
      summary: 'Alle Schlagwörter von Assets entfernen',
      usage: 'URI...',
      options: { uri: 'Die Assets' },
      examples: ['sq delete-all-keywords crate'],
    },
  },
  addMetadata: {
    help: {
      summary: 'Metadaten von Assets setzen',
      usage: '[URI...] -m KEY=VALUE...',
      options: { uri: cli.options.uris, metadata: 'Die Paare; ein vorhandener Schlüssel erhält den neuen Wert' },
      examples: ['sq add-metadata crate -m polycount=1200 "client=Old Town"'],
    },
  },
  deleteMetadata: {
    help: {
      summary: 'Metadaten von Assets entfernen',
      usage: 'URI... -m KEY...',
      options: { uri: 'Die Assets', metadata: 'Die Schlüssel' },
      examples: ['sq delete-metadata crate -m polycount'],
    },
  },
  deleteAllMetadata: {
    help: {
      summary: 'Alle Metadaten von Assets entfernen',
      usage: 'URI...',
      options: { uri: 'Die Assets' },
      examples: ['sq delete-all-metadata crate'],
    },
  },
  addVersionNotes: {
    help: {
      summary: 'Die Notizen einer Version ergänzen',
      usage: '[URI] -n TEXT [-v N] [-o]',
      options: {
        uri: cli.options.uri,
        notes: 'Der Text',
        overwrite: 'Vorhandene Notizen ersetzen',
        version: cli.options.version,
      },
      examples: ['sq add-version-notes crate -n "fixed the lid"', 'sq avn crate@2 -o -n approved'],
    },
  },
  listVersionNotes: {
    help: {
      summary: 'Die Notizen einer Version ausgeben',
      usage: '[URI] [-v N]',
      options: { uri: cli.options.uri, version: cli.options.version },
      examples: ['sq list-version-notes crate@previs'],
    },
  },
  deleteVersionNotes: {
    help: {
      summary: 'Die Notizen einer Version entfernen',
      usage: 'URI [-v N]',
      options: { uri: 'Das Asset', version: cli.options.version },
      examples: ['sq delete-version-notes crate -v 2'],
    },
  },
  addAssetNotes: {
    help: {
      summary: 'Die Notizen eines Assets ergänzen',
      usage: '[URI] -n TEXT [-o]',
      options: { uri: cli.options.uri, notes: 'Der Text', overwrite: 'Vorhandene Notizen ersetzen' },
      examples: ['sq add-asset-notes crate -n "for the harbour set"'],
    },
  },
  listAssetNotes: {
    help: {
      summary: 'Die Notizen eines Assets ausgeben',
      usage: '[URI]',
      options: { uri: cli.options.uri },
      examples: ['sq list-asset-notes crate'],
    },
  },
  deleteAssetNotes: {
    help: {
      summary: 'Die Notizen eines Assets entfernen',
      usage: 'URI',
      options: { uri: 'Das Asset' },
      examples: ['sq delete-asset-notes crate'],
    },
  },
  addThumbnails: {
    help: {
      summary: 'Einer Version eigene Bilder geben',
      usage: '[URI] -t FILE... [-p N] [-v N]',
      details: `Sie ersetzen die Bilder der Version und werden beim Rendern nie überschrieben. Eine nummerierte
Sequenz wird nach ihren Nummern geordnet, andere Dateien bleiben in der genannten Reihenfolge.`,
      options: {
        uri: cli.options.uri,
        thumbnails: 'Die Bilder, mit beliebigen Namen',
        'poster-frame': 'Welches davon das Poster ist; Vorgabe 1',
        version: cli.options.version,
      },
      examples: ['sq add-thumbnails crate -t front.png side.png -p 2'],
    },
    added: (uri: string, version: number, count: number) =>
      `${uri} Version ${version} hat ${counted(count, 'Vorschaubild', 'Vorschaubilder')}`,
    tooMany: (limit: number) => `Eine Version hat höchstens ${limit} Vorschaubilder.`,
    tooLarge: (path: string, limit: string) =>
      `${quoted(path)} ist größer als ${limit}. Verwenden Sie ein kleineres Bild.`,
    noSuchFrame: (frame: number, count: number) =>
      `Es gibt kein Bild ${frame} für das Poster. Wählen Sie von 1 bis ${count}.`,
    notAPicture: (path: string) => `${quoted(path)} fehlt, ist leer oder ist keine Datei.`,
    unknownKind: (path: string) =>
      `Das Bildformat von ${quoted(path)} ist nicht zu erkennen. Geben Sie der Datei ihre Endung.`,
  },
  listThumbnails: {
    help: {
      summary: 'Die Pfade der Bilder einer Version ausgeben',
      usage: '[URI] [-v N]',
      options: { uri: cli.options.uri, version: cli.options.version },
      examples: ['sq list-thumbnails crate -v 2'],
    },
  },
  shownFiles: {
    option: 'Nur sagen, welche ihrer Dateien die Vorschau zeigen würde',
    headline: (uri, version) => `Die Vorschau von ${uri} Version ${version} würde zeigen`,
  },
  deleteThumbnails: {
    help: {
      summary: 'Die Bilder einer Version entfernen',
      usage: 'URI [-v N]',
      options: { uri: 'Das Asset', version: cli.options.version },
      examples: ['sq delete-thumbnails crate -v 2'],
    },
    deleted: (uri: string, version: number, count: number) =>
      `${counted(count, 'Bild', 'Bilder')} aus ${uri} Version ${version} entfernt`,
  },
  deletePin: {
    help: {
      summary: 'Einen Pin entfernen; seine Version bleibt',
      usage: 'NAME URI...',
      options: { uri: 'Die Assets', pin: 'Der Name des Pins' },
      examples: ['sq delete-pin previs crate', 'sq dp -u crate barrel -p previs'],
    },
    deleted: (change: { uri: string; pin: string; version: number }) =>
      `Pin ${change.pin} von ${change.uri} gelöscht (war Version ${change.version})`,
  },
  lockPin: {
    help: {
      summary: 'Einen Pin vor dem Verschieben und Löschen schützen',
      usage: 'NAME [URI...]',
      options: { uri: cli.options.uris, pin: 'Der Name des Pins' },
      examples: ['sq lock-pin final crate'],
    },
    locked: (change: { uri: string; pin: string; version: number }) =>
      `Pin ${change.pin} von ${change.uri} ist auf Version ${change.version} gesperrt`,
  },
  unlockPin: {
    help: {
      summary: 'Einen gesperrten Pin wieder freigeben',
      usage: 'NAME [URI...]',
      options: { uri: cli.options.uris, pin: 'Der Name des Pins' },
      examples: ['sq unlock-pin final crate'],
    },
    unlocked: (change: { uri: string; pin: string; version: number }) =>
      `Pin ${change.pin} von ${change.uri} auf Version ${change.version} ist entsperrt`,
  },
  displayLog: {
    help: {
      summary: 'Zeigen, wer was an einem Asset getan hat',
      usage: '[URI]',
      options: { uri: cli.options.uri },
      examples: ['sq display-log crate'],
    },
  },
};
