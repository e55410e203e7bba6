import { counted, quoted } from '../wording.ts';

export const repositories = {
  unknownEncoding: (path: string, line: string) =>
    `${quoted(path)} is not UTF-8, so the line ${quoted(line)} cannot be read. Save the file as UTF-8.`,
  addRepo: {
    help: {
      summary: 'Register an existing repository',
      usage: '-d DIR [--name NAME]',
      options: {
        directory: "The repository's folder; nothing is written to it",
        name: 'Default: the name it gives itself',
      },
      examples: ['sq add-repo -d /mnt/studio'],
    },
    added: (name: string, root: string) => `Registered ${name} at ${root}`,
  },
  removeRepo: {
    help: {
      summary: 'Unregister a repository; its files stay',
      usage: '-r REPO',
      options: { 'repo-name': "The repository's name" },
      examples: ['sq remove-repo -r studio'],
    },
    removed: (name: string, root: string) => `Unregistered ${name}. Nothing was deleted at ${root}`,
  },
  rebuildRepo: {
    help: {
      summary: 'Make new subfolders of a repository categories',
      usage: '-p DIR',
      options: { 'repo-path': "The repository's folder, or its name" },
      examples: ['sq rebuild-repo -p /mnt/studio'],
    },
    rebuilt: (name: string, count: number) => `${name} has ${counted(count, 'new category', 'new categories')}`,
  },
  listRepos: {
    help: {
      summary: 'List the registered repositories',
      usage: '[-i]',
      options: { 'include-paths': 'Print each folder too' },
      examples: ['sq list-repos -i'],
    },
  },
  listMissingRepos: {
    help: {
      summary: 'List registered repositories that cannot be reached',
      usage: '[-i]',
      options: { 'include-paths': 'Print each folder too' },
      examples: ['sq list-missing-repos -i'],
    },
  },
  removeMissingRepos: {
    help: {
      summary: 'Unregister the repositories that cannot be reached',
      usage: '',
      options: {},
      examples: ['sq remove-missing-repos'],
    },
    none: 'No repository is missing.',
  },
  listDefaultRepo: {
    help: {
      summary: 'Print the default repository',
      usage: '[-i]',
      options: { 'include-path': 'Print its folder too' },
      examples: ['sq list-default-repo -i'],
    },
  },
  setDefaultRepo: {
    help: {
      summary: 'Choose the repository for URIs that name none',
      usage: '-r REPO',
      options: { repo: "The repository's name" },
      examples: ['sq set-default-repo -r studio'],
    },
    set: (name: string) => `The default repository is ${name}`,
    overridden: (name: string) => `SQUIRREL_DEFAULT_REPO is ${quoted(name)}, and wins while it is set.`,
  },
};
