import type { sync as english } from '../en/sync.ts';
import { counted, formatBytes, quoted } from '../wording.ts';
import { clones } from './clones.ts';

const amount = ({ assets, bytes }: Parameters<typeof english.push.done>[0]): string =>
  `${counted(assets.flatMap(({ versions }) => versions).length, 'Version', 'Versionen')} in ${counted(assets.length, 'Asset', 'Assets')}, ${formatBytes(bytes)}`;

const shown = (value: string | null): string => (value === null ? 'gelöscht' : quoted(value.slice(0, 200)));

const KINDS: Record<string, string> = {
  metadata: 'Metadaten',
  pin: 'Pin',
  notes: 'Notizen',
  previews: 'Vorschaubilder',
  setting: 'Vorschau-Einstellung',
};

const details = `REMOTE ist ein Name aus sq remote, eine URL oder der Ordner eines Repositorys. Nur Fehlendes wird übertragen.
Ist eine eigene Versionsnummer dort vergeben, erhält die eigene Version eine neue.`;
const transferOptions = {
  uri: 'Nur dieses Repository, diese Kategorie, dieses Asset oder diese Version',
  pin: 'Nur die Versionen mit diesem Pin, samt allem, was sie verwenden',
  prefer: 'Wessen Wert bei einem Konflikt gilt',
  restore: 'Zurückholen, was beim Empfänger gelöscht wurde',
  token: 'Für einen Server. Mit - von der Standardeingabe. Vorgabe: SQ_TOKEN, sonst das gespeicherte',
};

export const sync: typeof english = {
  malformed: (field) => `Die Daten der Gegenstelle sind unbrauchbar: ${quoted(field)} ist nicht, was sq dort erwartet.`,
  strayLink: (path) => `${quoted(path)} ist ein Link, wo sq eigene Dateien oder Ordner führt, und wird nicht verfolgt.`,
  changedMeanwhile: (uri) => `${uri} hat sich während der Übertragung geändert. Bitte den Befehl wiederholen.`,
  arrivedDamaged: (path, uri) =>
    `${quoted(path)} aus ${uri} kam nicht mit dem verzeichneten Inhalt an und wurde nicht gespeichert. Beim Absender helfen sq verify und sq repair.`,
  noRoom: (uri, needed, free) => `${uri} braucht beim Empfänger ${needed}; frei sind dort nur ${free}.`,
  staysDeleted: (uri) => `${uri} wurde beim Empfänger gelöscht. Mit --restore kommt es zurück.`,
  renumberedMeanwhile: (uri, version) =>
    `${uri}@${version}, das diese Dateien verwenden, wurde während des Speicherns ersetzt. Bitte prüfen, welche Version gemeint ist, und erneut veröffentlichen.`,
  nameTaken: 'Die beiden Seiten haben unter diesem Namen verschiedene Assets. Mit sq move lässt sich eines umbenennen.',
  begunTwice: (uri) => `${uri} wurde auf beiden Seiten angelegt. Es ist jetzt ein Asset mit den Versionen von beiden.`,
  linkedInPlace: (uri, path) =>
    `${uri} bleibt zurück: ${quoted(path)} ist nur verlinkt, und Dateien außerhalb eines Assets werden nie übertragen. Bitte ohne --link-in-place neu veröffentlichen.`,
  usesElsewhere: (user, used) =>
    `${user} verwendet ${used}. Das liegt nicht im sendenden Repository und muss eigens übertragen werden.`,
  nothingAt: (path, location) => `In ${location} gibt es weder ein Asset noch eine Kategorie ${quoted(path)}.`,
  nothingWanted: (wanted, location) =>
    `Kein gewähltes Asset in ${location} hat ${typeof wanted === 'number' ? `eine Version ${wanted}` : `den Pin ${quoted(wanted)}`}.`,
  unreachable: (location, cause) =>
    `Die Verbindung zu ${location} ist gescheitert (${cause}). Was angekommen ist, bleibt: Derselbe Befehl macht dort weiter.`,
  silent: 'keine Antwort',
  answerTooLarge: 'die Antwort ist zu groß',
  notAServer: (location, status) =>
    `${location} antwortet nicht wie sq serve (HTTP ${status}). Bitte die Adresse prüfen.`,
  proxyLimit: (location, bytes) =>
    `Ein Proxy vor ${location} hat eine Anfrage von ${formatBytes(bytes)} als zu groß abgelehnt (HTTP 413). Bitte seine Grenze für Anfragen anheben (in nginx: client_max_body_size 0) und den Befehl wiederholen.`,
  proxyFailed: (location, status) =>
    `Ein Proxy vor ${location} bekommt wiederholt keine Antwort von sq serve (HTTP ${status}). Bitte prüfen, ob der Server läuft und der Proxy lange genug wartet (in nginx: proxy_read_timeout). Was angekommen ist, bleibt: Derselbe Befehl macht dort weiter.`,
  refused: (location, said) => `${location} lehnt ab: ${said} Ein Token lässt sich mit --token oder SQ_TOKEN angeben.`,
  remoteSays: (location, said) => `${location} meldet: ${said}`,
  otherProtocol: (location, theirs, ours) =>
    `${location} spricht Version ${theirs} des Protokolls, dieses sq Version ${ours}. Bitte das ältere aktualisieren.`,
  sameRepository: (root) => `${root} ist das lokale Repository selbst. Bitte ein anderes als Gegenstelle nennen.`,
  folderTaken: (root) => `${root} ist nicht leer. Bitte einen anderen Ordner für den Klon nennen.`,
  badUrl:
    'Die URL einer Gegenstelle besteht aus http:// oder https://, dem Rechner und wahlweise /REPOSITORY, ohne Passwort oder Abfrage. Für ein Token gibt es --token.',
  badToken: 'Das ist kein Token. Auf dem Server erzeugt sq token create eines.',
  remoteUnknown: (name, repository, near) =>
    `${repository} hat keine Gegenstelle ${quoted(name)}. ${near ? `War ${near} gemeint?` : 'sq remote add NAME URL legt eine an.'}`,
  remoteTaken: (name, location) =>
    `Die Gegenstelle ${name} ist schon ${location}. Bitte erst entfernen oder einen anderen Namen wählen.`,
  whichRemote: (repository, names) =>
    names.length > 0
      ? `Bitte eine Gegenstelle nennen: ${names.join(', ')}.`
      : `${repository} hat keine Gegenstelle. Bitte eine URL oder einen Ordner angeben, oder mit sq remote add NAME URL eine anlegen.`,
  report: {
    arrived: (versions, edits) =>
      versions.length > 10
        ? `${versions.length} Versionen`
        : versions.map((version) => `@${version}`).join(' ') || counted(edits, 'Änderung', 'Änderungen'),
    renumbered: ({ uri, from, to, side }) =>
      `Neu nummeriert: ${uri}@${from} ist ${side === 'local' ? 'hier' : 'auf der Gegenstelle'} jetzt @${to}. Pins und Verweise sind gefolgt.`,
    conflictLabel: 'Konflikt:',
    conflict: ({ uri, kind, name, local, remote }) =>
      `${[uri, KINDS[kind] ?? kind, name].join(' ').trim()}: hier ${shown(local)}, auf der Gegenstelle ${shown(remote)}`,
    howToResolve:
      'Jede Seite hat ihren Wert behalten. Bitte angleichen, oder mit --prefer local oder --prefer remote wiederholen.',
    failed: (uri, cause) => `${uri} wurde nicht vollständig übertragen: ${cause}`,
  },
  push: {
    help: {
      summary: 'Versionen und Änderungen an einen Server oder Ordner senden',
      usage: '[REMOTE [URI]] [--pin NAME]',
      details,
      options: { ...transferOptions, force: clones.force },
      examples: ['sq push', 'sq push origin kiste', 'sq push /mnt/backup/studio --pin final'],
    },
    done: (outcome) =>
      outcome.assets.length > 0
        ? `${amount(outcome)}, an ${outcome.remote} gesendet`
        : outcome.failures.length > 0
          ? `Nichts an ${outcome.remote} gesendet`
          : `Nichts Neues für ${outcome.remote}`,
  },
  pull: {
    help: {
      summary: 'Versionen und Änderungen von einem Server oder Ordner holen',
      usage: '[REMOTE [URI]] [--pin NAME]',
      details,
      options: { ...transferOptions, all: 'Alles, auch wenn nur ein Teil geklont wurde' },
      examples: ['sq pull', 'sq pull origin kiste@previs', 'sq pull origin kiste --prefer remote'],
    },
    done: (outcome) =>
      outcome.assets.length > 0
        ? `${amount(outcome)}, von ${outcome.remote} geholt`
        : outcome.failures.length > 0
          ? `Nichts von ${outcome.remote} geholt`
          : `Nichts Neues von ${outcome.remote}`,
  },
  clone: {
    help: {
      summary: 'Ein Repository oder einen Teil davon hierher kopieren',
      usage: 'URL|DIR [ORDNER] [-u URI] [--pin NAME]',
      details:
        'Die Kopie wird eingetragen, mit der Gegenstelle origin. Nach einem Abbruch macht derselbe Befehl weiter.',
      options: {
        uri: 'Nur diese Kategorie, dieses Asset oder diese Version',
        pin: transferOptions.pin,
        name: 'Der Name des Klons. Vorgabe: der des Originals',
        token: 'Für einen Server; wird gespeichert. Mit - von der Standardeingabe',
      },
      examples: ['sq clone http://nas:4747/studio --token -', 'sq clone /mnt/studio reise -u /model --pin previs'],
    },
    done: (outcome) => `${amount(outcome)}, nach ${outcome.path} geklont, als ${outcome.repository}`,
  },
  remote: {
    help: {
      summary: 'Gegenstellen für push und pull auflisten, anlegen und entfernen',
      usage: '[list | add NAME URL|DIR | remove NAME]',
      details: 'Um ein Token zu erneuern, denselben Namen mit derselben URL noch einmal anlegen.',
      options: {
        repo: 'Das lokale Repository. Vorgabe: das des aktuellen Ordners, sonst das Standard-Repository',
        token: 'Wird so gespeichert, dass niemand sonst es lesen kann. Mit - von der Standardeingabe',
      },
      examples: [
        'sq remote add origin https://assets.example.com/studio --token -',
        'sq remote add backup /mnt/backup/studio',
      ],
    },
    whichAction: 'Möglich sind list, add NAME URL und remove NAME.',
    added: (name, repository, location) => `Die Gegenstelle ${name} von ${repository} ist ${location}`,
    removed: (name, repository) => `Gegenstelle ${name} aus ${repository} entfernt`,
    none: (repository) => `${repository} hat keine Gegenstellen. sq remote add NAME URL legt eine an.`,
    details: ({ hasToken, only, pin }) =>
      [only && `nur ${only}`, pin && `Pin ${pin}`, hasToken && 'mit Token'].filter(Boolean).join(', '),
  },
};
