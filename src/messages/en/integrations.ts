import { counted, quoted } from '../wording.ts';

const didYouMean = (suggestion?: string): string => (suggestion ? ` Did you mean ${suggestion}?` : '');
const count = (number: number): string => number.toLocaleString('en');

export const integrations = {
  rules: {
    refused: (uri: string, failures: number, lines: string[]) =>
      `${uri} was not changed, because of ${counted(failures, 'failed check', 'failed checks')}:\n  ${lines.join('\n  ')}`,
    misplaced: (file: string, line: string, section: string) =>
      `${file}: ${quoted(line)} belongs under the heading [${section}].`,
    hooksAtRoot: (file: string) => `${file}: hooks can be declared only in the repository's .repo_root.`,
    unknownKey: (file: string, line: string, keys: string[], suggestion?: string) =>
      `${file}: ${quoted(line)} is not of the form NAME = VALUE with a known name.${didYouMean(suggestion) || ` The names are ${keys.join(', ')}.`}`,
    repeated: (file: string, key: string) => `${file}: ${key} is given twice. Keep one.`,
    badValue: (file: string, key: string, value: string, wanted: string) =>
      `${file}: ${key} must be ${wanted}, and is ${quoted(value)}.`,
    wanted: {
      pattern: 'a regular expression',
      list: 'a list with commas between its words',
      flag: 'yes or no',
      number: 'a whole number above 0, without separators',
      command: 'a command whose quotes are closed',
    },
    slowPattern: (pattern: string) => `The rules' pattern ${pattern} takes too long to match. Simplify it.`,
    badName: (name: string, pattern: string) => `The name ${quoted(name)} does not match ${pattern}`,
    missingKeyword: (choices: string[]) => `The keyword ${choices.join(' or ')} is missing. Add it with -k.`,
    missingMetadata: (choices: string[]) => `${choices.join(' or ')} has no value. Give it one with -M KEY=VALUE.`,
    missingNotes: 'The version has no notes. Add them with -n.',
    tooManyTriangles: (path: string, triangles: number, most: number) =>
      `${path} has ${count(triangles)} triangles; the budget is ${count(most)}.`,
    textureTooLarge: (name: string, width: number, height: number, most: number) =>
      `${name} is ${width}x${height}; no side may be longer than ${most}.`,
    tooManyPixels: (megapixels: number, most: number) =>
      `The textures have ${count(megapixels)} megapixels in all; the budget is ${count(most)}.`,
    notMeasured: (reason: string) => `This cannot be checked: ${reason}`,
    measuringEnded: (seconds: number, megabytes: number) =>
      `reading the files crashed, or took more than ${seconds} seconds or ${megabytes} MB.`,
    more: (failures: number) => `and ${count(failures)} more`,
    changedSinceChecked: (path: string) => `${path} changed after it was checked. Nothing was stored; publish again.`,
  },
  hooks: {
    untrusted: (repository: string) =>
      `The hooks of ${repository} were not run: they are new to you, or have changed. Review them with: sq trust ${repository}`,
    failed: (command: string, ending: string, output: string) => `${command} ${ending}${output ? `: ${output}` : '.'}`,
    exited: (status: string) => `ended with ${status}`,
    timedOut: (seconds: number) => `was stopped after ${counted(seconds, 'second', 'seconds')}`,
    notStarted: 'could not be started',
    notFound: 'was not found',
    tooDeep: (depth: number) => `Hooks have started sq ${depth} levels deep. One of them seems to set itself off.`,
    tooManyFiles: (folder: string, most: number) => `${folder} holds more than ${count(most)} files.`,
    notAFile: (path: string) => `${path} is neither a file nor a folder of its own, so its content cannot be trusted.`,
  },
  trust: {
    help: {
      summary: "Review a repository's hooks, and let them run for you",
      usage: '[REPOSITORY] [--yes | --revoke]',
      details: 'Hooks are commands that run with your rights. Trust ends when a hook or one of its scripts changes.',
      options: { yes: 'Do not ask', revoke: 'Stop running the hooks' },
      examples: ['sq trust studio', 'sq trust studio --revoke'],
    },
    none: (repository: string) => `${repository} has no hooks.`,
    file: 'file',
    question: (repository: string) => `Let these hooks of ${repository} run with your rights?`,
    unanswered: 'No answer was given. To trust the hooks without being asked, add --yes.',
    trusted: (repository: string) => `The hooks of ${repository} run for you, until they change.`,
    notTrusted: (repository: string) => `The hooks of ${repository} do not run for you.`,
  },
  watch: {
    help: {
      summary: 'Publish a folder whenever it has changed and settled',
      usage: 'DIR [-u URI] [--each] [--poll] [--settle SECONDS]',
      details: 'It first catches up with what changed while it was not running. Ctrl-C stops it.',
      options: {
        uri: 'The asset; with --each, the repository or category',
        each: 'Treat each subfolder as an asset: a drop box',
        poll: 'Look for changes every few seconds, as network shares need',
        settle: 'How long nothing must change before a publish; default 3',
        once: 'Catch up, then stop',
        'carry-forward': 'Keep files in new versions that were deleted from the folder',
        keywords: 'Keywords to add to each asset',
        metadata: 'Metadata to set on each asset',
        notes: 'Notes for each version',
        pin: 'Point this pin at each new version',
        gather: 'Bring in the files from elsewhere that these refer to',
        preview: 'Whether to render previews; default now',
      },
      examples: [
        'sq watch ./crate -u studio:/asset/prop#crate',
        'sq watch /mnt/dropbox --each --poll -u studio:/inbox',
      ],
    },
    notAFolder: (path: string) => `${path} is not a folder.`,
    badSettle: (least: number, most: number) => `--settle takes a number of seconds from ${least} to ${most}.`,
    watching: (folder: string) => `Watching ${folder}. Ctrl-C stops.`,
    polling: (reason: string) => `Changes are no longer reported (${reason}), so the folder is polled.`,
    folderGone: 'the folder was removed',
    looseFile: (path: string) => `${path} is not published: put it in a subfolder.`,
    stillChanging: 'The folder changed while it was being stored.',
  },
  doctor: {
    help: {
      summary: "Report the set-up, what each repository's disk supports, and which optional programs were found",
      usage: '',
      options: {},
      examples: ['sq doctor', 'sq doctor --json'],
    },
    headings: { setup: 'Set-up', repository: 'Repository', programs: 'Optional programs' },
    labels: {
      settings: 'Settings',
      cache: 'Cache',
      search: 'Search',
      images: 'Images',
      renderer: 'Renderer',
      folder: 'Folder',
      free: 'Free space',
      symlinks: 'Symbolic links',
      hardLinks: 'Hard links',
      reflinks: 'Reflinks',
      permissions: 'Permissions',
      caseSensitive: 'Letter case',
      clock: 'Clock',
      rules: 'Rules',
      hooks: 'Hooks',
    },
    system: (node: string, platform: string, cores: number) =>
      `Node ${node}, ${platform}, ${counted(cores, 'core', 'cores')}`,
    yes: 'yes',
    no: {
      symlinks: 'no: versions are made of hard links or copies',
      hardLinks: 'no: content that two assets share is stored twice',
      reflinks: 'no: a publish copies every new byte',
      permissions: 'no: stored files cannot be made read-only',
      caseSensitive: 'no: names that differ only in case are one file',
    },
    clock: (seconds: number) => (seconds === 0 ? 'agrees' : `differs by ${Math.abs(seconds)} s`),
    clockOff: (seconds: number) =>
      `The disk's clock differs from this machine's by ${Math.abs(seconds)} s, so a colleague's lock can look abandoned. Set both clocks.`,
    cannotWrite: (cause: string) => `Cannot write here, so nothing was probed: ${cause}`,
    unreachable: 'The repository is not there. Mount its disk, or run: sq remove-missing-repos',
    noRepository: 'No repository yet: the first publish makes one.',
    isDefault: 'default',
    none: 'none',
    hooks: (hooks: number, trusted: boolean) => `${hooks}, ${trusted ? 'trusted' : 'not trusted: see sq trust'}`,
    notFound: 'not found',
    uses: {
      blender: 'turntables of .blend files, and the add-on',
      ffmpeg: 'movies from sq render',
      python3: 'the Python client',
      'redis-server': 'a render queue on this machine',
    },
    healthy: 'No problems found.',
    problems: (problems: number) => `${counted(problems, 'problem', 'problems')} found.`,
  },
  integration: {
    help: {
      summary: 'Write the Blender add-on, or the Python client for other applications',
      usage: 'blender|python [-o FILE] [--force]',
      options: { output: 'The file, or a folder for it; default: this folder', force: 'Replace a file that is there' },
      examples: ['sq integration blender', 'sq integration python -o ~/maya/scripts'],
    },
    unknown: (name: string, names: string[]) =>
      `There is no integration ${quoted(name)}. Choose ${names.join(' or ')}.`,
    exists: (path: string) => `${path} exists. Add --force to replace it.`,
    wrote: {
      blender: (path: string) =>
        `Wrote ${path}\nIn Blender, choose Edit > Preferences > Add-ons > Install, and tick "sq assets".\nThe panel is in the 3D view's sidebar (N), on the tab "sq".`,
      python: (path: string) => `Wrote ${path}\nPut it on the application's Python path, and import sq_client.`,
    },
  },
  library: {
    textWanted: (name: string) => `${name} must be a text that is not empty.`,
    listWanted: (name: string) => `${name} must be an array of texts.`,
  },
};
