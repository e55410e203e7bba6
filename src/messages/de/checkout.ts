import type { checkout as english } from '../en/checkout.ts';
import { counted, formatTime, quoted, ranges } from '../wording.ts';
import { cli } from './cli.ts';
import { named } from './named.ts';

const VERBS = { added: 'hinzugefügt', modified: 'geändert', removed: 'entfernt' };
const who = (author: string | null): string => author ?? 'jemand';
const versions = (numbers: number[]): string => `${numbers.length === 1 ? 'Version' : 'Versionen'} ${ranges(numbers)}`;

const newer: typeof english.status.newer = (each) => {
  const changes = (['modified', 'added', 'removed'] as const).flatMap((change) =>
    each[change].length > 0 ? [`${named(each[change])} ${VERBS[change]}`] : [],
  );
  return `Version ${each.version}, ${formatTime(each.time)}: ${who(each.author)} hat ${changes.join('; ') || 'keine Datei geändert'}`;
};

const prefer = 'Wessen Datei bleibt, wo beide abweichen. Ihre wird beiseitegelegt und geht nie verloren';

export const checkout: typeof english = {
  checkout: {
    help: {
      summary: 'Eine Arbeitskopie anlegen: einen Ordner, der sein Asset und seine Version kennt',
      usage: 'URI [-o DIR] [--lock]',
      details: `In einer Arbeitskopie brauchen sq status, sq diff, sq update und sq publish keine URI. Sie lässt sich
verschieben und kopieren. Nach einer Unterbrechung setzt derselbe Befehl die Arbeit fort.`,
      options: {
        uri: 'Das Asset oder eine seiner Versionen',
        version: cli.options.version,
        output: 'Der Ordner; Vorgabe: einer mit dem Namen des Assets',
        lock: 'Das Asset auch sperren, wie mit sq lock',
        prefer: `Für einen Ordner mit anderen Dateien. ${prefer}`,
      },
      examples: ['sq checkout kiste --lock', 'sq checkout kiste@previs -o ./arbeit', 'sq checkout kiste --prefer mine'],
    },
    done: (result) =>
      `Arbeitskopie von ${result.uri} Version ${result.version} (${counted(result.files, 'Datei', 'Dateien')}) in ${result.path}`,
    locked: 'Das Asset ist für Sie gesperrt, bis Sie sq unlock ausführen.',
  },
  update: {
    help: {
      summary: 'Neuere Versionen anderer in eine Arbeitskopie übernehmen',
      usage: '[PATH...] [-v N] [--prefer mine|theirs]',
      details: `Eine Datei, die Sie geändert haben, bleibt unberührt. Hat jemand anderes sie auch geändert, ist das ein
Konflikt, den --prefer für die genannten Pfade entscheidet. In einem Klon kommt sq pull zuerst.`,
      options: { version: 'Die gewünschte Version oder ein Pin; Vorgabe: die neueste', prefer },
      examples: ['sq update', 'sq update holz.png --prefer theirs', 'sq update ./kiste -v previs'],
    },
    moved: (uri, from, version) => `${uri} von Version ${from} auf Version ${version} gebracht`,
    stayed: (uri, version) => `Die Arbeitskopie steht auf ${uri} Version ${version}`,
    merged: (numbers) =>
      `${versions(numbers)} in Ihre Dateien übernommen. Veröffentlichen Sie sie, damit eine Version alles enthält.`,
    labels: {
      mine: 'Ihre bleibt',
      setAside: 'beiseitegelegt',
      conflict: 'Konflikt',
      failure: 'nicht erledigt',
      theirs: 'die andere',
    },
    howToResolve:
      'Ihre Dateien sind unberührt. Arbeiten Sie die Änderungen ein und führen Sie sq update DATEI --prefer mine aus, oder nehmen Sie mit --prefer theirs die andere.',
    tryAgain: 'Führen Sie sq update erneut aus, wenn das behoben ist.',
  },
  status: {
    newer,
    behind: 'Dieser Arbeitskopie fehlt:',
    runUpdate: 'Führen Sie vor dem Veröffentlichen sq update aus.',
  },
  waiting: ({ path, change, author, version }) =>
    `${path}: ${who(author)} hat sie in Version ${version} ${VERBS[change]}`,
  thisCopy: 'die Arbeitskopie',
  baseLabel: 'entstanden aus',
  noPicture:
    'Eine Arbeitskopie hat noch kein Poster. Nennen Sie eine Version, etwa mit sq diff NAME --image, oder nutzen Sie sq render.',

  stale: (uri, status) =>
    [
      status.base === null
        ? `Die Version, aus der diese Arbeitskopie entstand, ist nicht mehr in ${uri}.`
        : `Dieser Arbeitskopie von ${uri} Version ${status.base} fehlt neuere Arbeit:`,
      ...status.newer.map((each) => `  ${newer(each)}`),
      ...(status.waiting.length > 0 ? [`  Änderungen an ${named(status.waiting.map(({ path }) => path))} warten`] : []),
      'Nichts wurde veröffentlicht. Führen Sie sq update aus und veröffentlichen Sie erneut. Mit --force verdrängen Ihre Dateien diese Arbeit.',
    ].join('\n'),
  notAWorkingCopy: (path) => `${quoted(path)} liegt in keiner Arbeitskopie. Legen Sie mit sq checkout URI eine an.`,
  alreadyWorkingCopy: (root, uri) =>
    `${quoted(root)} ist eine Arbeitskopie von ${uri}. Wählen Sie mit -o einen Ordner außerhalb davon.`,
  folderTaken: (root) =>
    `${quoted(root)} enthält andere Dateien. Wählen Sie mit -o einen anderen Ordner, oder machen Sie sie mit --prefer mine zum Teil der Arbeitskopie.`,
  filesDiffer: (root, paths) =>
    `In ${quoted(root)} weichen diese Dateien von der Version ab: ${named(paths)}. Wählen Sie mit -o einen anderen Ordner, oder behalten Sie sie mit --prefer mine als Ihre Änderungen.`,
  notInside: (path, root) =>
    `${quoted(path)} liegt nicht in der Arbeitskopie ${quoted(root)}. Kopieren Sie es dorthin, oder nennen Sie es in einem eigenen Befehl.`,
  nothingAt: (path) =>
    `${quoted(path)} fehlt oder wird ignoriert, und auch die Version der Arbeitskopie enthält es nicht.`,
  recordDamaged: (folder) =>
    `${quoted(folder)} ist beschädigt. Ihre Dateien sind nicht betroffen: Verschieben Sie diesen Ordner und führen Sie sq checkout URI -o DIR --prefer mine aus.`,
  assetGone: (root, uri) =>
    `${quoted(root)} ist eine Arbeitskopie von ${uri}, das in keinem Ihrer Repositorys liegt. Melden Sie das richtige mit sq add-repo an, oder veröffentlichen Sie die Dateien mit -u anderswo.`,
  baseGone: (uri, version) =>
    `Die Version ${version}, aus der diese Arbeitskopie entstand, ist nicht mehr in ${uri}. Was jetzt ersetzt wird, bleibt in .sq-checkout erhalten.`,
  notLatest: (numbers) =>
    `Diese Arbeitskopie entstand ohne ${versions(numbers)}. Führen Sie darin vor dem Veröffentlichen sq update aus.`,
  unwritable: (paths) =>
    `Diese Namen sind hier nicht möglich und fehlen daher in der Arbeitskopie: ${named(paths)}. In den Versionen, die Sie veröffentlichen, bleiben sie erhalten.`,
  inTheWay: (path) => `${quoted(path)} ist im Weg. Verschieben Sie es.`,
  savedMeanwhile: 'Die Datei wurde während der Aktualisierung gespeichert.',
  contentGone: (path) =>
    `Die Version, die ${quoted(path)} geändert hat, wurde gelöscht. Behalten Sie Ihre Datei mit --prefer mine.`,
  mergeIsWhole:
    'In diese Arbeitskopie wurden Änderungen anderer übernommen. Veröffentlichen Sie sie ganz, nicht einzelne Pfade.',
  neverInPlace:
    'Eine Arbeitskopie lässt sich nicht mit --link-in-place veröffentlichen, weil sq update ihre Dateien ersetzt.',
  notMovedOn: (cause) =>
    `Die Version ist gespeichert, aber die Arbeitskopie konnte das nicht vermerken. Führen Sie zuerst sq update aus. ${cause}`,
  begunFromCopy: (folder, from, uri) =>
    `${quoted(folder)} wurde aus ${from.uri} Version ${from.version} kopiert und beginnt das neue Asset ${uri}. Um stattdessen das alte fortzusetzen, geben Sie -u ${quoted(from.uri)} an.`,
  oldCopy: (folder, version, numbers) =>
    `${quoted(folder)} wurde aus Version ${version} kopiert, daher verdrängen seine Dateien die aus ${versions(numbers)}. Eine Arbeitskopie aus sq checkout schützt davor.`,
};
