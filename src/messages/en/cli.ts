import { counted, quoted } from '../wording.ts';
import { didYouMean } from './did-you-mean.ts';

export const cli = {
  introduction: `sq keeps versions of models, textures, shaders, lights and scenes, and renders a preview of each.

  sq publish ./crate -k wood prop -n "first pass"
  sq pin previs
  sq search wood

A URI is repo:/category#name, or just the name. Add @3 or @previs to choose a version.`,
  moreHelp: 'sq COMMAND --help shows options and examples.',
  topics: {
    everyday: 'Every day',
    review: 'Review',
    finding: 'Finding and following assets',
    pins: 'Pins',
    versions: 'Versions and assets',
    keywords: 'Keywords and metadata',
    notes: 'Notes',
    previews: 'Previews',
    rendering: 'Looks and rendering',
    sharing: 'Sharing across machines',
    tools: 'Other tools',
    integrity: 'Integrity and space',
    repositories: 'Repositories',
    shell: 'The shell',
  },
  headings: {
    usage: 'Usage',
    aliases: 'Aliases',
    options: 'Options',
    globalOptions: 'Options of every command',
    examples: 'Examples',
  },
  globalOptions: {
    json: 'Print the result as JSON',
    config: 'Read this config file',
    'repo-list': 'Use this list of repositories',
    language: 'english or german; default: the locale',
    debug: 'Show where an error came from',
    help: 'Show help',
  },
  /** Help for the options that commands share. */
  options: {
    uri: 'The asset; default: the one of this folder',
    uris: 'The assets; default: the one of this folder',
    scope: 'A repository, category or asset; default: every repository',
    version: 'A version number or pin; default: the latest',
  },
  previewOptions: {
    size: 'Width and height of the previews; default 512',
    frames: 'Frames in the turntable; default 24',
    quality: 'Default standard',
    background: 'studio, white, black or #rrggbb',
    up: "x, y, z, -x, -y or -z; default: the file's own, or a guess",
    view: "A model's poster, remembered: auto, whole, inside, front, 40,20 or camera:NAME",
    'preview-file': 'The file to show; the asset remembers it',
    remember: 'Make the asset keep the preview options given here',
  },
  labels: {
    files: 'files',
    pins: 'pins',
    folder: 'folder',
    poster: 'poster',
    turntable: 'turntable',
    published: 'published',
    notes: 'notes',
    assetNotes: 'asset notes',
    keywords: 'keywords',
    metadata: 'metadata',
    facts: 'facts',
    lock: 'locked',
    uses: 'uses',
    trash: 'in the trash',
  },
  fileSet: (type: 'frames' | 'tiles', count: number, range: string, gaps: string) =>
    `(${type === 'frames' ? counted(count, 'frame', 'frames') : counted(count, 'tile', 'tiles')}, ${range}${gaps && `; missing ${gaps}`})`,
  activities: {
    storing: 'Storing',
    planning: 'Planning',
    posters: 'Posters',
    rendering: 'Rendering',
    copying: 'Copying',
    verifying: 'Checking',
    indexing: 'Indexing',
    packing: 'Packing',
    unpacking: 'Unpacking',
  },
  timeLeft: (time: string) => `${time} left`,
  yesOrNo: '[y/N]',
  error: 'error:',
  warning: 'warning:',
  unexpected: (cause: string) =>
    `${cause}\nThis is a fault in sq. Run the command with --debug, and report what it prints.`,
  seeHelp: (command: string) => `See ${command}`,
  unknownCommand: (typed: string, suggestion?: string) =>
    `There is no command ${quoted(typed)}.${didYouMean(suggestion)}`,
  unknownOption: (typed: string, suggestion?: string) =>
    `There is no option ${typed} here.${didYouMean(suggestion) || ' A name that starts with a dash goes after --.'}`,
  unknownLanguage: (name: string) => `There is no language ${quoted(name)}. Use english or german.`,
  surplusWord: (word: string) => `${quoted(word)} is one argument too many. Text with spaces needs quotes.`,
  argumentMissing: (what: string) => `${what} is missing.`,
  valueMissing: (option: string) => `${option} needs a value.`,
  optionRepeated: (option: string) => `${option} can be given only once.`,
  badChoice: (option: string, value: string, choices: readonly string[]) =>
    `${option} takes ${choices.join(', ')}; not ${quoted(value)}.`,
  notANumber: (option: string, value: string) => `${option} takes a whole number, not ${quoted(value)}.`,
};
