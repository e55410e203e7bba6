import { counted, quoted } from '../wording.ts';

export const integrations = {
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
        `Wrote ${path}\nDrag it into Blender 4.2 or later. In an earlier one, choose Edit > Preferences > Add-ons > Install, and tick "sq assets".\nThe panel is in the 3D view's sidebar (N), on the tab "sq".`,
      python: (path: string) => `Wrote ${path}\nPut it on the application's Python path, and import sq_client.`,
    },
  },
  library: {
    textWanted: (name: string) => `${name} must be a text that is not empty.`,
    listWanted: (name: string) => `${name} must be an array of texts.`,
    objectWanted: (name: string) => `${name} must be a plain object, such as { artist: 'me' }.`,
  },
};
