import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const pairs = (metadata: Record<string, string>): string =>
  Object.entries(metadata)
    .map((pair) => pair.join('='))
    .join(', ');

export const annotations = {
  keywordsNow: ({ uri, keywords }: { uri: string; keywords: string[] }) =>
    `${uri}: ${keywords.join(', ') || 'no keywords'}`,
  metadataNow: ({ uri, metadata }: { uri: string; metadata: Record<string, string> }) =>
    `${uri}: ${pairs(metadata) || 'no metadata'}`,
  notes: {
    saved: (subject: string) => `Saved the notes of ${subject}`,
    deleted: (subject: string) => `${subject} has no notes now; its log keeps what they said`,
  },
  addKeywords: {
    help: {
      summary: 'Add keywords to assets',
      usage: '[URI...] -k WORD...',
      options: { uri: cli.options.uris, keywords: 'The keywords; stored in upper case' },
      examples: ['sq add-keywords crate -k wood prop', 'sq ak -u crate barrel -k "old town"'],
    },
  },
  deleteKeywords: {
    help: {
      summary: 'Remove keywords from assets',
      usage: 'URI... -k WORD...',
      options: { uri: 'The assets', keywords: 'The keywords' },
      examples: ['sq delete-keywords crate -k wood'],
    },
  },
  deleteAllKeywords: {
    help: {
      summary: 'Remove every keyword from assets',
      usage: 'URI...',
      options: { uri: 'The assets' },
      examples: ['sq delete-all-keywords crate'],
    },
  },
  addMetadata: {
    help: {
      summary: 'Set metadata on assets',
      usage: '[URI...] -m KEY=VALUE...',
      options: { uri: cli.options.uris, metadata: 'The pairs; a key that exists gets the new value' },
      examples: ['sq add-metadata crate -m polycount=1200 "client=Old Town"'],
    },
  },
  deleteMetadata: {
    help: {
      summary: 'Remove metadata from assets',
      usage: 'URI... -m KEY...',
      options: { uri: 'The assets', metadata: 'The keys' },
      examples: ['sq delete-metadata crate -m polycount'],
    },
  },
  deleteAllMetadata: {
    help: {
      summary: 'Remove all metadata from assets',
      usage: 'URI...',
      options: { uri: 'The assets' },
      examples: ['sq delete-all-metadata crate'],
    },
  },
  addVersionNotes: {
    help: {
      summary: 'Add to the notes of a version',
      usage: '[URI] -n TEXT [-v N] [-o]',
      options: {
        uri: cli.options.uri,
        notes: 'The text',
        overwrite: 'Replace the notes that are there',
        version: cli.options.version,
      },
      examples: ['sq add-version-notes crate -n "fixed the lid"', 'sq avn crate@2 -o -n approved'],
    },
  },
  listVersionNotes: {
    help: {
      summary: 'Print the notes of a version',
      usage: '[URI] [-v N]',
      options: { uri: cli.options.uri, version: cli.options.version },
      examples: ['sq list-version-notes crate@previs'],
    },
  },
  deleteVersionNotes: {
    help: {
      summary: 'Remove the notes of a version',
      usage: 'URI [-v N]',
      options: { uri: 'The asset', version: cli.options.version },
      examples: ['sq delete-version-notes crate -v 2'],
    },
  },
  addAssetNotes: {
    help: {
      summary: 'Add to the notes of an asset',
      usage: '[URI] -n TEXT [-o]',
      options: { uri: cli.options.uri, notes: 'The text', overwrite: 'Replace the notes that are there' },
      examples: ['sq add-asset-notes crate -n "for the harbour set"'],
    },
  },
  listAssetNotes: {
    help: {
      summary: 'Print the notes of an asset',
      usage: '[URI]',
      options: { uri: cli.options.uri },
      examples: ['sq list-asset-notes crate'],
    },
  },
  deleteAssetNotes: {
    help: {
      summary: 'Remove the notes of an asset',
      usage: 'URI',
      options: { uri: 'The asset' },
      examples: ['sq delete-asset-notes crate'],
    },
  },
  addThumbnails: {
    help: {
      summary: 'Give a version your own pictures',
      usage: '[URI] -t FILE... [-p N] [-v N]',
      details: `They replace the version's pictures, and rendering never overwrites them. A numbered
sequence is ordered by its numbers; other files stay in the order given.`,
      options: {
        uri: cli.options.uri,
        thumbnails: 'The pictures, under any names',
        'poster-frame': 'Which of them is the poster; default 1',
        version: cli.options.version,
      },
      examples: ['sq add-thumbnails crate -t front.png side.png -p 2'],
    },
    added: (uri: string, version: number, count: number) =>
      `${uri} version ${version} has ${counted(count, 'thumbnail', 'thumbnails')}`,
    tooMany: (limit: number) => `A version has at most ${limit} thumbnails.`,
    tooLarge: (path: string, limit: string) => `${quoted(path)} is larger than ${limit}. Use a smaller picture.`,
    noSuchFrame: (frame: number, count: number) =>
      `There is no frame ${frame} for the poster. Choose from 1 to ${count}.`,
    notAPicture: (path: string) => `${quoted(path)} is missing, empty or not a file.`,
    unknownKind: (path: string) => `What kind of picture ${quoted(path)} is cannot be told. Give it its extension.`,
  },
  listThumbnails: {
    help: {
      summary: "Print the paths of a version's pictures",
      usage: '[URI] [-v N]',
      options: { uri: cli.options.uri, version: cli.options.version },
      examples: ['sq list-thumbnails crate -v 2'],
    },
  },
  shownFiles: {
    option: 'Only say which of its files the previews would show',
    headline: (uri: string, version: number) => `Previews of ${uri} version ${version} would show`,
  },
  deleteThumbnails: {
    help: {
      summary: "Remove a version's pictures",
      usage: 'URI [-v N]',
      options: { uri: 'The asset', version: cli.options.version },
      examples: ['sq delete-thumbnails crate -v 2'],
    },
    deleted: (uri: string, version: number, count: number) =>
      `Removed ${counted(count, 'picture', 'pictures')} from ${uri} version ${version}`,
  },
  deletePin: {
    help: {
      summary: 'Remove a pin; its version stays',
      usage: 'NAME URI...',
      options: { uri: 'The assets', pin: "The pin's name" },
      examples: ['sq delete-pin previs crate', 'sq dp -u crate barrel -p previs'],
    },
    deleted: (change: { uri: string; pin: string; version: number }) =>
      `Deleted the pin ${change.pin} of ${change.uri} (was version ${change.version})`,
  },
  lockPin: {
    help: {
      summary: 'Keep a pin from being moved or deleted',
      usage: 'NAME [URI...]',
      options: { uri: cli.options.uris, pin: "The pin's name" },
      examples: ['sq lock-pin final crate'],
    },
    locked: (change: { uri: string; pin: string; version: number }) =>
      `Locked the pin ${change.pin} of ${change.uri} at version ${change.version}`,
  },
  unlockPin: {
    help: {
      summary: 'Let a locked pin be moved again',
      usage: 'NAME [URI...]',
      options: { uri: cli.options.uris, pin: "The pin's name" },
      examples: ['sq unlock-pin final crate'],
    },
    unlocked: (change: { uri: string; pin: string; version: number }) =>
      `Unlocked the pin ${change.pin} of ${change.uri} at version ${change.version}`,
  },
  displayLog: {
    help: {
      summary: 'Show who did what to an asset',
      usage: '[URI]',
      options: { uri: cli.options.uri },
      examples: ['sq display-log crate'],
    },
  },
};
