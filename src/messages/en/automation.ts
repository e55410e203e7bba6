import { counted, quoted } from '../wording.ts';
import { didYouMean } from './did-you-mean.ts';

const count = (number: number): string => number.toLocaleString('en');

export const automation = {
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
    missingKeyword: (choices: string[]) =>
      `The keyword ${choices.join(' or ')} is missing. Add it to the keywords (-k).`,
    missingMetadata: (choices: string[]) =>
      `${choices.join(' or ')} has no value. Give it one in the metadata (-M KEY=VALUE).`,
    missingNotes: 'The version has no notes. Write some (-n).',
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
};
