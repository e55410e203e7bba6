import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const versions = (numbers: number[]): string =>
  `${numbers.length === 1 ? 'version' : 'versions'} ${numbers.join(', ')}`;

export const housekeeping = {
  wholeAssetOnly: (uri: string) => `This command acts on a whole asset. Leave the @ part out of ${quoted(uri)}.`,
  destinationTaken: (uri: string) => `${uri} exists already. Choose another name or category.`,
  linksRefused: (path: string) =>
    `${quoted(path)} is linked in place, and the destination's disk has no symbolic links. Choose another repository.`,
  deleteVersion: {
    help: {
      summary: 'Move a version to the trash',
      usage: 'URI -v N',
      details: `A version that is pinned or referenced is refused. sq restore undoes this; sq gc frees the space.`,
      options: { uri: 'The asset', version: 'A version number' },
      examples: ['sq delete-version crate -v 2', 'sq dv crate@2'],
    },
    deleted: (uri: string, numbers: number[]) =>
      `Moved ${versions(numbers)} of ${uri} to the trash. sq restore undoes this; sq gc frees the space.`,
  },
  collapse: {
    help: {
      summary: 'Move every version but the latest to the trash',
      usage: 'URI [--yes]',
      details: `Versions that are pinned or referenced stay.`,
      options: { uri: 'The asset', yes: 'Do not ask' },
      examples: ['sq collapse crate', 'sq collapse crate --yes'],
    },
    question: (uri: string, numbers: number[]) => `Move ${versions(numbers)} of ${uri} to the trash?`,
    noAnswer: 'There was no answer, so nothing was deleted. In a script, pass --yes.',
    declined: 'Nothing was deleted.',
    kept: (uri: string, numbers: number[]) => `${uri} keeps ${versions(numbers)}`,
  },
  restore: {
    help: {
      summary: 'Bring a version or a whole asset back from the trash',
      usage: '[URI] [-v N] [--to URI]',
      details: 'A deleted asset is named by the URI that it had, or by the id that sq trash shows.',
      options: {
        uri: cli.options.uri,
        version: 'A version number; default: the highest in the trash',
        to: 'Another name or category for a deleted asset',
      },
      examples: ['sq restore crate@2', 'sq restore barrel', 'sq restore barrel --to old_barrel'],
    },
    restored: (uri: string, version: number) => `Restored ${uri} version ${version}`,
  },
  lock: {
    help: {
      summary: 'Claim an asset, so that colleagues cannot publish to it',
      usage: '[URI...] [-n TEXT] [--force]',
      options: {
        uri: cli.options.uris,
        note: 'What a colleague who is refused will read',
        force: "Take over a colleague's lock",
      },
      examples: ['sq lock crate -n "new UVs, until Friday"'],
    },
    locked: ({ uri, user }: { uri: string; user: string }) => `Locked ${uri} for ${user}`,
  },
  unlock: {
    help: {
      summary: 'Give up the claim on an asset',
      usage: '[URI...] [--force]',
      options: { uri: cli.options.uris, force: "Break a colleague's lock; the log records it" },
      examples: ['sq unlock crate', 'sq unlock crate --force'],
    },
    unlocked: ({ uri, heldBy }: { uri: string; heldBy: string | null }) =>
      heldBy === null ? `${uri} was not locked` : `Unlocked ${uri} (was locked by ${heldBy})`,
  },
  move: {
    help: {
      summary: 'Rename an asset, or move it to another category or repository',
      usage: 'URI DESTINATION',
      details: `What the destination leaves out stays as it is: box renames, show: changes the repository,
and a category, such as /asset/veh/, keeps the name.`,
      options: { uri: 'The asset', to: 'The destination' },
      examples: ['sq move crate box', 'sq move crate /asset/prop/', 'sq move crate show:/set#crate'],
    },
    done: (from: string, to: string) => `Moved ${from} to ${to}`,
    waiting: (uri: string) => `Waiting for a publish to ${uri} to end.`,
    savedMeanwhile: (count: number, place: string) =>
      `Somebody saved ${counted(count, 'file', 'files')} into the old folder during the move, now kept in ${place}`,
    stillChanging: (path: string, uri: string) =>
      `${path} keeps changing, so the old folder stays beside its copy, ${uri}. Stop what is writing there, compare the two folders, and delete one.`,
    stillPublishing: (uri: string) => `A publish to ${uri} is still running. Move it when that has ended.`,
    referenced: (users: string[]) =>
      `It is referenced by ${users.join(', ')}. sq follows the move, but their files still name the old folder; sq get --with-deps --relink writes a copy that opens.`,
  },
  copy: {
    help: {
      summary: 'Make a new asset with the same versions, sharing their space',
      usage: 'URI DESTINATION',
      details: `What the destination leaves out stays as it is: box renames, show: changes the repository,
and a category, such as /asset/veh/, keeps the name.`,
      options: { uri: 'The asset', to: 'The destination' },
      examples: ['sq copy crate crate_broken', 'sq copy crate show:'],
    },
    done: (from: string, to: string) => `Copied ${from} to ${to}`,
  },
  import: {
    help: {
      summary: 'Publish each subfolder of a library as an asset',
      usage: 'DIR [-u URI] [-k WORD...] [--dry-run]',
      details: `One that fails does not stop the rest. Run it again to go on: what is stored already is skipped.`,
      options: {
        uri: "A repository or category; default: the category of each asset's kind",
        keywords: 'Keywords for every asset',
        metadata: 'Metadata for every asset',
        'dry-run': 'Say what would happen, and change nothing',
        preview: 'Whether to render previews; default now',
      },
      examples: ['sq import ./library --dry-run', 'sq import ./props -u studio:/asset/prop -k bought'],
    },
    imported: 'imported',
    wouldImport: 'would import',
    unchanged: 'unchanged',
    total: (counts: { stored: number; unchanged: number; failed: number; dryRun: boolean }) =>
      `${counts.stored} ${counts.dryRun ? 'to import' : 'imported'}, ${counts.unchanged} unchanged, ${counts.failed} failed`,
    failed: (source: string, cause: string) => `${quoted(source)} was not imported. ${cause}`,
    notACategory: (uri: string) =>
      `${quoted(uri)} names an asset. Give a repository or category, such as studio:/asset/prop.`,
    isRepository: (path: string) => `${quoted(path)} is a repository already. Register it with sq add-repo.`,
    noSubfolders: (path: string) =>
      `There are no subfolders at ${quoted(path)}. To store one folder as one asset, use sq publish.`,
    looseFiles: (count: number, first: string) =>
      `Skipped ${counted(count, 'file', 'files')} outside any subfolder, such as ${quoted(first)}.`,
    nameTaken: (uri: string) =>
      `${uri} exists and came from elsewhere. Publish this folder under another name with sq publish -u.`,
    workedOnSince: (uri: string, source: string) =>
      `${uri} has a newer version from elsewhere, so ${quoted(source)} was not imported again.`,
  },
  freeze: {
    help: {
      summary: 'Write a lock file of the exact versions that a pin names',
      usage: 'NAME [URI...] [-o FILE]',
      details: `It also lists every version that those refer to. sq get --from FILE -o DIR writes the same
files again, bit for bit, whatever has happened to pins and names since.`,
      options: {
        uri: cli.options.scope,
        pin: "The pin's name",
        output: "The lock file; default: the pin's name with .lock",
        force: 'Replace a file that is not a lock file',
      },
      examples: ['sq freeze final studio: -o delivery.lock', 'sq freeze latest studio:/asset/prop'],
    },
    frozen: (pin: string, count: number, path: string) =>
      `Froze ${counted(count, 'version', 'versions')} for ${pin} in ${path}`,
    referenced: '(referenced)',
    reproduced: (result: { path: string; files: number; assets: unknown[] }) =>
      `Wrote ${counted(result.files, 'file', 'files')} of ${counted(result.assets.length, 'version', 'versions')} to ${result.path}`,
    nothingPinned: (pin: string, suggestion?: string) =>
      `No asset there has the pin ${quoted(pin)}.${suggestion ? ` Did you mean ${suggestion}?` : ''}`,
    referenceLost: (user: string, uri: string) =>
      `${user} refers to ${uri}, which is in none of your repositories. Register its repository with sq add-repo.`,
    contentLost: (path: string, uri: string) =>
      `None of your repositories holds ${quoted(path)} of ${uri} as it was frozen. Register its repository with sq add-repo, or run sq verify.`,
    taken: (path: string) => `${quoted(path)} exists and is not a lock file. Choose another with -o, or pass --force.`,
    missing: (path: string) => `There is no lock file at ${quoted(path)}.`,
    tooLarge: (path: string, limit: string) =>
      `${quoted(path)} is past the ${limit} that a lock file may have. Freeze a category at a time.`,
    notALockFile: (path: string) => `${quoted(path)} is not a lock file as sq freeze writes them, or is damaged.`,
    badEntry: (path: string, entry: number) =>
      `Asset ${entry} in ${quoted(path)} lacks a field, or has a path that leaves its folder. Freeze it again.`,
    clash: (path: string, place: string) => `${quoted(path)} wants two things at ${quoted(place)}. Freeze it again.`,
    leadsOut: (folder: string, root: string) =>
      `A link leads ${quoted(folder)} out of ${quoted(root)}. Choose an empty folder.`,
  },
  completion: {
    help: {
      summary: 'Print the script for tab completion',
      usage: 'bash|zsh',
      details: `Add eval "$(sq completion bash)" to ~/.bashrc, or eval "$(sq completion zsh)" to ~/.zshrc after compinit.`,
      options: {
        line: 'For the script: print what can end this command line',
        word: 'For the script: the part of the line that bash replaces',
      },
      examples: ['sq completion bash', 'sq completion zsh'],
    },
  },
};
