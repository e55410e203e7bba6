import type { references as english } from '../en/references.ts';
import { formatBytes, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri, version, scope } = cli.options;

export const references: typeof english = {
  problems: {
    missing: ({ from, written, reason }) =>
      `${from} verweist auf ${written}; das ist nicht zu finden.${reason ? ` ${reason}` : ''}`,
    outside: ({ from, written }) =>
      `${from} verweist auf ${written}; das liegt außerhalb der Quelle. --gather holt es herein.`,
    foreign: ({ from, written }) =>
      `${from} verweist auf ${written}; das liegt außerhalb der Quelle, und --gather holt diesen Dateityp nicht. Geben Sie es als PATH an, wenn es dazugehört.`,
    unreadable: ({ from, reason }) => `Auf welche Dateien ${from} verweist, ist unbekannt. ${reason}`,
  },
  strict: (problems) =>
    `Wegen --strict wurde nichts gespeichert:\n${problems.map((problem) => `  ${problem}`).join('\n')}`,
  legacyName:
    'Der Name ist nicht in Unicode und wurde als Windows-1252 gelesen. Falls das falsch ist, speichern Sie die Datei als UTF-8.',
  damaged: 'Die Datei ist beschädigt oder abgeschnitten.',
  tooLarge: (bytes) => `Das überschreitet die Grenze von ${formatBytes(bytes)}.`,
  tooManyMentions: (limit) => `Sie nennt mehr als die erlaubten ${limit} Dateien.`,
  tooManyGathered: (limit) => `--gather holt höchstens ${limit} Dateien. Veröffentlichen Sie einige als eigene Assets.`,
  tooManyDependencies: (limits) =>
    `Verweise werden höchstens ${limits.depth} Stufen tief und zu ${limits.versions} Versionen verfolgt. Der Rest fehlt.`,
  noSuchFile: (uri, path) => `${uri} hat keine Datei ${quoted(path)}.`,
  dependencyGone: (user, used) =>
    `${user} verwendet ${used}, das in keinem registrierten Repository liegt. Registrieren Sie sein Repository mit sq add-repo, oder stellen Sie es wieder her.`,
  notRelinked: (path, cause) => `${quoted(path)} wird mit unveränderten Pfaden kopiert. ${cause}`,
  copiedAlone:
    'Diese Version verwendet andere Assets, die nicht kopiert wurden. --with-deps --relink ergibt eine vollständige Kopie.',
  lockFileAlone:
    'Eine Lock-Datei legt genau fest, was kopiert wird; --from verträgt daher weder URI noch -v, --with-deps oder --relink.',
  readingOldVersions: (versions) =>
    `Die .blend-Dateien von ${versions} älteren Versionen werden gelesen, um ihre Verknüpfungen zu finden. Das geschieht nur einmal.`,
  gathered: 'hereingeholt',
  relinked: 'neu verknüpft',
  gone: 'fehlt',
  behind: (pin, current) => {
    if (current === null) return `${pin} wurde gelöscht`;
    return pin ? `${pin} ist jetzt ${current}` : `die neueste ist ${current}`;
  },
  namedIn: (files) => `in ${files[0]}${files.length > 1 ? ` und ${files.length - 1} weiteren` : ''}`,
  deps: {
    help: {
      summary: 'Die Assets auflisten, die eine Version direkt oder über andere verwendet',
      usage: '[URI]',
      options: { uri, version },
      examples: ['sq deps küche', 'sq deps küche@previs --json'],
    },
    none: (name) => `${name} verwendet kein anderes Asset`,
  },
  usedBy: {
    help: {
      summary: 'Die Versionen auflisten, die ein Asset verwenden',
      usage: '[URI]',
      options: { uri, version: 'Nur Verwender dieser Version oder dieses Pins' },
      examples: ['sq used-by marmor', 'sq used-by marmor@2'],
    },
    uses: (name) => `verwendet ${name}`,
    superseded: 'eine frühere Version',
    none: (name) => `Nichts in den registrierten Repositorys verwendet ${name}`,
  },
  outdated: {
    help: {
      summary: 'Die Assets auflisten, die eine alte Version eines anderen verwenden',
      usage: '[URI]',
      details: `Ein Verweis über einen Pin ist veraltet, sobald der Pin weiterzieht; erneutes Veröffentlichen folgt ihm.
Ein Verweis über die Nummer ist veraltet, sobald es eine spätere Version gibt.`,
      options: { uri: scope },
      examples: ['sq outdated', 'sq outdated studio:/shot'],
    },
    none: 'Alle Verweise sind aktuell.',
  },
};
