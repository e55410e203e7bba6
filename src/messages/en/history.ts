import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri } = cli.options;

export const history = {
  changes: { added: 'added', modified: 'modified', removed: 'removed', none: '(none)' },

  status: {
    help: {
      summary: 'Compare a folder with its last version',
      usage: '[PATH...] [-u URI]',
      details:
        'In a working copy: what you have changed, and what colleagues have.\nElsewhere, without a path: what was last published from this folder, else the folder itself.',
      options: { uri: 'The asset; default: the one that a publish would go to' },
      examples: ['sq status', 'sq status ./crate -u studio:/asset/prop#crate'],
    },
    unpublished: (uri: string) => `Not published yet. A publish would make ${uri}`,
    same: (uri: string, version: number) => `Nothing has changed since ${uri} version ${version}`,
    differs: (uri: string, version: number) => `Changes since ${uri} version ${version}`,
    carried: (count: number) =>
      `${counted(count, 'removed file', 'removed files')} would be carried forward; sq publish -C leaves ${count === 1 ? 'it' : 'them'} out.`,
  },
  diff: {
    help: {
      summary: 'Compare two versions or two assets',
      usage: '[URI [URI]] [--image] [-o FILE]',
      details:
        'One URI is compared with the version before it. In a working copy, no URI compares its files with its base.',
      options: {
        uri: 'The older side, then the newer',
        image: 'Also draw both side by side, models with one camera, and a map of the difference',
        output: "The picture's file; default: NAME_v0001_v0002.png",
      },
      examples: ['sq diff crate', 'sq diff crate@previs crate@latest --image -o change.png'],
    },
    kind: 'kind',
    same: (from: string, to: string) => `${from} and ${to} are the same`,
    saved: (path: string) => `Wrote the picture to ${path}`,
    noPoster: (uri: string) => `${uri} has no poster to compare. sq preview makes one.`,
    notPng: (path: string) => `The picture is a PNG, so ${quoted(path)} must end in .png.`,
    nothingBefore: (uri: string, version: number) =>
      `${uri} has no version before ${version}. Give a second URI to compare it with.`,
  },
  revert: {
    help: {
      summary: 'Make an old version the latest again, as a new version',
      usage: 'URI@N [-n TEXT] [--pin NAME]',
      details: 'Nothing is deleted, and nothing new is stored or rendered.',
      options: {
        uri,
        version: 'The version or pin to go back to',
        notes: 'Notes for the new version',
        pin: 'Point this pin at the new version',
      },
      examples: ['sq revert crate@2', 'sq revert crate -v previs -n "the client liked this one"'],
    },
    note: (version: number) => `Reverted to version ${version}`,
    reverted: (uri: string, from: number, version: number) =>
      `Reverted ${uri} to version ${from}, as version ${version}`,
    unchanged: (uri: string, from: number, version: number) =>
      `Nothing to revert: ${uri} stays at version ${version}, which has the files of version ${from}`,
  },
};
