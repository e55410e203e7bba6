import type { commands as english } from '../en/commands.ts';
import { counted, formatBytes } from '../wording.ts';
import { cli } from './cli.ts';
import { named } from './named.ts';

const { uri, uris, version, scope } = cli.options;
const files = (count: number): string => counted(count, 'Datei', 'Dateien');
const versions = (count: number): string => counted(count, 'Version', 'Versionen');
const problems = (count: number): string => counted(count, 'Problem', 'Probleme');

export const commands: typeof english = {
  publish: {
    help: {
      summary: 'Dateien als nächste Version eines Assets speichern und die Vorschau rendern',
      usage: 'PATH... [-u URI] [-k WORD...] [-M KEY=VALUE...] [-n TEXT] [--pin NAME]',
      details: `Der Inhalt eines Ordners wird zur Wurzel der Version. Nicht angegebene Dateien der
vorigen Version werden übernommen, außer mit -C. In einer Arbeitskopie ist kein PATH nötig,
und gelöschte Dateien werden gelöscht.`,
      options: {
        uri: 'Das Asset; Vorgabe: das bisherige dieser Quelle, sonst eines mit ihrem Namen',
        paths: 'Zu veröffentlichende Dateien und Ordner',
        keywords: 'Schlagwörter für das Asset',
        metadata: 'Metadaten für das Asset',
        notes: 'Notizen zu dieser Version',
        pin: 'Diesen Pin auf die neue Version setzen',
        'clean-publish': 'Nur behalten, was angegeben ist',
        'if-changed': 'Keine Version anlegen, wenn Dateien und Verweise denen der neuesten gleichen',
        gather: 'Dateien von anderswo hereinholen, auf die diese verweisen',
        strict: 'Nichts speichern, wenn eine genannte Datei fehlt oder außerhalb liegt',
        force: 'In einer Arbeitskopie: auch veröffentlichen, wenn das neuere Versionen verdrängt',
        'dry-run': 'Nur sagen, was geschehen würde',
        'verified-copy': 'Jede Kopie zurücklesen und vergleichen',
        'link-in-place': 'Links auf die Originale speichern statt Kopien',
        preview:
          'Wann die Vorschau gerendert wird; Vorgabe now. Mit queue tut es danach ein Worker; none lässt auch die Fakten aus',
        ...cli.previewOptions,
      },
      examples: [
        'sq publish ./kiste -k holz requisite -n "erster Entwurf"',
        'sq publish kiste.obj kiste.mtl -u studio:/asset/prop#kiste --pin previs',
        'sq publish ./kiste --if-changed --up z --remember',
      ],
    },
    published: (uri, version) => `${uri} als Version ${version} veröffentlicht`,
    wouldPublish: (uri, version) => `${uri} würde als Version ${version} veröffentlicht`,
    unchanged: (uri, version) => `Nichts geändert: ${uri} bleibt bei Version ${version}`,
    contents: (result) =>
      `${result.files} (${result.kind}), ${formatBytes(result.bytesStored)} neu` +
      (result.carried > 0 ? `, ${result.carried} übernommen (-C lässt sie weg)` : ''),
  },
  setPin: {
    help: {
      summary: 'Einen benannten Pin auf eine Version setzen',
      usage: 'NAME [URI...] [-v N] [--lock]',
      options: { uri: uris, pin: 'Der Name des Pins', version, lock: 'Den Pin gegen Verschieben und Löschen sperren' },
      examples: ['sq pin previs', 'sq pin final kiste -v 3 --lock'],
    },
    pinned: (change) =>
      `Pin ${change.pin} von ${change.uri} zeigt auf Version ${change.version}` +
      (change.previous && change.previous !== change.version ? ` (vorher Version ${change.previous})` : '') +
      (change.locked ? ', gesperrt' : ''),
  },
  makeRepo: {
    help: {
      summary: 'Einen Ordner zum Repository machen und anmelden',
      usage: '-d DIR [--name NAME]',
      options: { directory: 'Der Ordner; seine Unterordner werden Kategorien', name: 'Vorgabe: der Name des Ordners' },
      examples: ['sq make-repo -d /mnt/studio'],
    },
    made: (name, root) => `Das Repository ${name} ist bereit: ${root}`,
  },
  path: {
    help: {
      summary: 'Den Ordner einer Version ausgeben',
      usage: '[URI]',
      options: { uri, version },
      examples: ['sq path kiste@previs', 'ls "$(sq path kiste)"'],
    },
  },
  get: {
    help: {
      summary: 'Eine Version als echte, beschreibbare Dateien herauskopieren',
      usage: '[URI] [-o DIR] [--with-deps] [--relink]',
      options: {
        uri,
        version,
        output: 'Das Ziel; Vorgabe: ein Ordner mit dem Namen des Assets',
        force: 'Abweichende Dateien ersetzen',
        from: 'Wiederherstellen, was eine Lock-Datei von sq freeze auflistet',
        'with-deps': 'Auch die verwendeten Assets kopieren, nach deps/',
        relink: 'Die Pfade in den Kopien umschreiben, damit sie sich überall öffnen lassen',
      },
      examples: [
        'sq get kiste@3 -o ./arbeit',
        'sq get küche --with-deps --relink -o ./abgabe',
        'sq get --from previs.lock.json -o ./farm',
      ],
    },
    leftBehind: (version, paths) =>
      `Der Ordner, aus dem ${version} kopiert wurde, enthält ${files(paths.length)}, die dort von Hand abgelegt wurde${paths.length === 1 ? '' : 'n'}; die Kopie hat nur das Veröffentlichte: ${named(paths)}. Veröffentlichen Sie, was bleiben soll.`,
    copied: (result) => `${result.uri} Version ${result.version} (${files(result.files)}) kopiert nach ${result.path}`,
  },
  show: {
    help: {
      summary: 'Ein Asset und eine seiner Versionen beschreiben',
      usage: '[URI]',
      options: { uri, version, all: 'Alle Dateien und Versionen auflisten' },
      examples: ['sq show kiste', 'sq show kiste@previs --json'],
    },
    headline: (uri, kind, version, latest) => `${uri}  ${kind}, Version ${version} von ${latest}`,
    by: (time, user) => (user ? `${time} von ${user}` : time),
    pin: (pin, version, locked) => `${pin} -> ${version}${locked ? ' (gesperrt)' : ''}`,
    files: (count, bytes) => `${files(count)}, ${formatBytes(bytes)}`,
    versions: 'Versionen',
    more: (count) => `und ${count} weitere (--all zeigt alle)`,
  },
  preview: {
    help: {
      summary: 'Die Vorschau einer Version neu rendern, oder alle fehlenden oder veralteten',
      usage: '[URI] [--missing | --outdated]',
      options: {
        uri,
        version,
        missing: 'Jede Version ohne Vorschau, unter URI oder in allen Repositorys',
        outdated: 'Dasselbe für Vorschauen einer älteren Ausgabe. Eigene Bilder bleiben',
        ...cli.previewOptions,
      },
      examples: [
        'sq preview kiste --up z --remember',
        'sq preview kiste --view 120,20',
        'sq preview --outdated studio:',
      ],
    },
    rendered: (uri, version) => `${uri} Version ${version} gerendert`,
    filled: (count) => (count > 0 ? `Vorschau für ${versions(count)} ergänzt.` : 'Keine Vorschau ergänzt.'),
  },
  verify: {
    help: {
      summary: 'Alles Gespeicherte lesen und Beschädigtes oder Fehlendes nennen',
      usage: '[URI] [--quick]',
      options: { uri: scope, quick: 'xxh64 statt SHA-256 vergleichen' },
      examples: ['sq verify', 'sq verify kiste@previs --quick'],
    },
    problems: {
      damaged: 'beschädigt',
      missing: 'fehlt',
      link: 'falscher Link',
      record: 'Eintrag beschädigt',
      pin: 'Pin ohne Ziel',
      preview: 'Vorschau beschädigt',
    },
    inVersions: (numbers) =>
      numbers.length > 0 ? `${numbers.length > 1 ? 'Versionen' : 'Version'} ${numbers.join(', ')}` : '',
    checked: (result) =>
      `${files(result.files)} (${formatBytes(result.bytes)}) in ${versions(result.versions)} von ${counted(result.assets, 'Asset', 'Assets')} geprüft.`,
    unhashed: (count) => `Für ${files(count)} hat Squirrel keinen Hash notiert: lesbar, aber ohne Vergleichswert.`,
    unstored: (version, paths) =>
      `Der Ordner von ${version} enthält ${files(paths.length)}, die niemand veröffentlicht hat und die sq get und Übertragungen auslassen: ${named(paths)}. Veröffentlichen Sie, was bleiben soll.`,
    intact: 'Keine Probleme gefunden.',
    found: (count) =>
      `${problems(count)}. Führen Sie sq repair aus oder veröffentlichen Sie die intakten Dateien erneut.`,
  },
  repair: {
    help: {
      summary: 'Links und Cache neu aufbauen und Inhalte aus intakten Kopien heilen',
      usage: '[URI] [--remote REMOTE]',
      details:
        'Kopien werden in allen eingetragenen Repositorys, an der Quelle der Version und in den Remotes gesucht.',
      options: {
        uri: scope,
        remote: 'Name eines Remotes, URL oder Ordner, in dem gesucht wird; Vorgabe: alle Remotes',
      },
      examples: ['sq repair', 'sq repair kiste'],
    },
    repaired: (count) => `Cache neu aufgebaut, ${problems(count)} behoben.`,
    separated: (count) => `Dateien, die hart mit anderen verlinkt waren und nun eine eigene Kopie haben: ${count}.`,
    setAside: (path) => `Eine Datei, die im Weg war, liegt jetzt unter ${path}`,
    remaining: (count) =>
      `${problems(count)} offen. Veröffentlichen Sie die intakten Dateien erneut oder melden Sie mit sq add-repo eine Sicherung an; bei einer Vorschau hilft sq preview, bei einem Pin sq pin.`,
  },
  gc: {
    help: {
      summary: 'Den Papierkorb leeren und Inhalte freigeben, die keine Version verwendet',
      usage: '[URI] [--dry-run]',
      details:
        'Ein gelöschtes Asset bleibt 30 Tage. gc packt auch alte Versionen, wenn die .repo_root des Repositorys unter [pack] eine Regel dafür hat.',
      options: { uri: scope, 'dry-run': 'Nur sagen, was frei würde' },
      examples: ['sq gc --dry-run', 'sq gc studio:/asset/prop'],
    },
    freed: (result) =>
      `${formatBytes(result.bytesFreed)} ${result.dryRun ? 'würden frei' : 'freigegeben'}: ${files(result.files)} und ${versions(result.versions)} aus dem Papierkorb.`,
    salvaged: (uri, count, place) =>
      `Der Papierkorb von ${uri} enthielt ${files(count)}, die niemand veröffentlicht hat; jetzt unter ${place}`,
  },
  stats: {
    help: {
      summary: 'Die Größe aller Versionen mit dem belegten Platz vergleichen',
      usage: '[URI]',
      options: { uri: scope },
      examples: ['sq stats', 'sq stats studio:/asset'],
    },
    labels: {
      assets: 'Assets',
      versions: 'Versionen',
      files: 'Dateien aller Versionen',
      logicalBytes: 'Logische Größe',
      storedBytes: 'Belegter Platz',
      previewBytes: 'Vorschauen',
      trashedVersions: 'Versionen im Papierkorb',
      packedVersions: 'Gepackte Versionen',
      packableVersions: 'Versionen, die sq pack packen würde',
      packableBytes: 'Das spart etwa',
    },
  },
};
