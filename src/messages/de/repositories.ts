import type { repositories as english } from '../en/repositories.ts';
import { counted, quoted } from '../wording.ts';

export const repositories: typeof english = {
  unknownEncoding: (path: string, line: string) =>
    `${quoted(path)} ist kein UTF-8, daher ist die Zeile ${quoted(line)} unlesbar. Speichern Sie die Datei als UTF-8.`,
  addRepo: {
    help: {
      summary: 'Ein vorhandenes Repository anmelden',
      usage: '-d DIR [--name NAME]',
      options: {
        directory: 'Der Ordner des Repositorys; er bleibt unverändert',
        name: 'Vorgabe: der Name, den es selbst trägt',
      },
      examples: ['sq add-repo -d /mnt/studio'],
    },
    added: (name: string, root: string) => `${name} in ${root} ist angemeldet`,
  },
  removeRepo: {
    help: {
      summary: 'Ein Repository abmelden; seine Dateien bleiben',
      usage: '-r REPO',
      options: { 'repo-name': 'Der Name des Repositorys' },
      examples: ['sq remove-repo -r studio'],
    },
    removed: (name: string, root: string) => `${name} ist abgemeldet. In ${root} wurde nichts gelöscht`,
  },
  rebuildRepo: {
    help: {
      summary: 'Neue Unterordner eines Repositorys zu Kategorien machen',
      usage: '-p DIR',
      options: { 'repo-path': 'Der Ordner oder der Name des Repositorys' },
      examples: ['sq rebuild-repo -p /mnt/studio'],
    },
    rebuilt: (name: string, count: number) => `${name} hat ${counted(count, 'neue Kategorie', 'neue Kategorien')}`,
  },
  listRepos: {
    help: {
      summary: 'Die angemeldeten Repositorys auflisten',
      usage: '[-i]',
      options: { 'include-paths': 'Auch den Ordner ausgeben' },
      examples: ['sq list-repos -i'],
    },
  },
  listMissingRepos: {
    help: {
      summary: 'Angemeldete Repositorys auflisten, die nicht erreichbar sind',
      usage: '[-i]',
      options: { 'include-paths': 'Auch den Ordner ausgeben' },
      examples: ['sq list-missing-repos -i'],
    },
  },
  removeMissingRepos: {
    help: {
      summary: 'Nicht erreichbare Repositorys abmelden',
      usage: '',
      options: {},
      examples: ['sq remove-missing-repos'],
    },
    none: 'Kein Repository fehlt.',
  },
  listDefaultRepo: {
    help: {
      summary: 'Das Standard-Repository ausgeben',
      usage: '[-i]',
      options: { 'include-path': 'Auch den Ordner ausgeben' },
      examples: ['sq list-default-repo -i'],
    },
  },
  setDefaultRepo: {
    help: {
      summary: 'Das Repository für URIs wählen, die keines nennen',
      usage: '-r REPO',
      options: { repo: 'Der Name des Repositorys' },
      examples: ['sq set-default-repo -r studio'],
    },
    set: (name: string) => `Das Standard-Repository ist ${name}`,
    overridden: (name: string) => `SQUIRREL_DEFAULT_REPO ist ${quoted(name)} und hat Vorrang, solange es gesetzt ist.`,
  },
};
