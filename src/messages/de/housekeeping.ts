import type { housekeeping as english } from '../en/housekeeping.ts';
import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const versions = (numbers: number[]): string =>
  `${numbers.length === 1 ? 'Version' : 'Versionen'} ${numbers.join(', ')}`;

export const housekeeping: typeof english = {
  wholeAssetOnly: (uri: string) => `Dieser Befehl gilt dem ganzen Asset. Lassen Sie den @-Teil von ${quoted(uri)} weg.`,
  destinationTaken: (uri: string) => `${uri} gibt es schon. Wählen Sie einen anderen Namen oder eine andere Kategorie.`,
  linksRefused: (path: string) =>
    `${quoted(path)} ist nur verlinkt, und der Zieldatenträger kennt keine symbolischen Links. Wählen Sie ein anderes Repository.`,
  deleteVersion: {
    help: {
      summary: 'Eine Version in den Papierkorb legen',
      usage: 'URI -v N',
      details: `Eine Version mit Pin oder Verweis wird abgelehnt. sq restore macht es rückgängig; sq gc gibt den Platz frei.`,
      options: { uri: 'Das Asset', version: 'Eine Versionsnummer' },
      examples: ['sq delete-version crate -v 2', 'sq dv crate@2'],
    },
    deleted: (uri: string, numbers: number[]) =>
      `${versions(numbers)} von ${uri} in den Papierkorb gelegt. sq restore macht es rückgängig; sq gc gibt den Platz frei.`,
  },
  collapse: {
    help: {
      summary: 'Alle Versionen außer der neuesten in den Papierkorb legen',
      usage: 'URI [--yes]',
      details: `Versionen mit Pin oder Verweis bleiben.`,
      options: { uri: 'Das Asset', yes: 'Nicht nachfragen' },
      examples: ['sq collapse crate', 'sq collapse crate --yes'],
    },
    question: (uri: string, numbers: number[]) => `${versions(numbers)} von ${uri} in den Papierkorb legen?`,
    noAnswer: 'Es kam keine Antwort, also wurde nichts gelöscht. Geben Sie in Skripten --yes an.',
    declined: 'Es wurde nichts gelöscht.',
    kept: (uri: string, numbers: number[]) => `${uri} behält ${versions(numbers)}`,
  },
  restore: {
    help: {
      summary: 'Eine Version oder ein ganzes Asset aus dem Papierkorb zurückholen',
      usage: '[URI] [-v N] [--to URI]',
      details: 'Ein gelöschtes Asset wird mit seiner früheren URI genannt oder mit der Kennung, die sq trash zeigt.',
      options: {
        uri: cli.options.uri,
        version: 'Eine Versionsnummer; Vorgabe: die höchste im Papierkorb',
        to: 'Ein anderer Name oder eine andere Kategorie für ein gelöschtes Asset',
      },
      examples: ['sq restore crate@2', 'sq restore barrel', 'sq restore barrel --to old_barrel'],
    },
    restored: (uri: string, version: number) => `${uri} Version ${version} ist wiederhergestellt`,
  },
  lock: {
    help: {
      summary: 'Ein Asset sperren, damit andere nichts darin veröffentlichen',
      usage: '[URI...] [-n TEXT] [--force]',
      options: {
        uri: cli.options.uris,
        note: 'Was andere lesen, wenn sie abgewiesen werden',
        force: 'Eine fremde Sperre übernehmen',
      },
      examples: ['sq lock crate -n "new UVs, until Friday"'],
    },
    locked: ({ uri, user }: { uri: string; user: string }) => `${uri} ist für ${user} gesperrt`,
  },
  unlock: {
    help: {
      summary: 'Die Sperre eines Assets aufheben',
      usage: '[URI...] [--force]',
      options: { uri: cli.options.uris, force: 'Eine fremde Sperre brechen; das Protokoll hält es fest' },
      examples: ['sq unlock crate', 'sq unlock crate --force'],
    },
    unlocked: ({ uri, heldBy }: { uri: string; heldBy: string | null }) =>
      heldBy === null ? `${uri} war nicht gesperrt` : `${uri} ist entsperrt (war von ${heldBy} gesperrt)`,
  },
  move: {
    help: {
      summary: 'Ein Asset umbenennen oder in eine andere Kategorie oder ein anderes Repository verschieben',
      usage: 'URI DESTINATION',
      details: `Was das Ziel auslässt, bleibt gleich: box benennt um, show: wechselt das Repository,
und eine Kategorie wie /asset/veh/ behält den Namen.`,
      options: { uri: 'Das Asset', to: 'Das Ziel' },
      examples: ['sq move crate box', 'sq move crate /asset/prop/', 'sq move crate show:/set#crate'],
    },
    done: (from: string, to: string) => `${from} nach ${to} verschoben`,
    waiting: (uri: string) => `Warte auf das Ende einer Veröffentlichung in ${uri}.`,
    savedMeanwhile: (count, place) =>
      `Jemand hat während des Umzugs ${counted(count, 'Datei', 'Dateien')} im alten Ordner gespeichert; jetzt unter ${place}`,
    stillChanging: (path, uri) =>
      `${path} ändert sich laufend, daher bleibt der alte Ordner neben seiner Kopie ${uri}. Beenden Sie das schreibende Programm, vergleichen Sie die beiden Ordner und löschen Sie einen.`,
    stillPublishing: (uri: string) => `Eine Veröffentlichung in ${uri} läuft noch. Verschieben Sie das Asset danach.`,
    referenced: (users: string[]) =>
      `Darauf verweisen: ${users.join(', ')}. sq folgt dem Umzug, aber deren Dateien nennen noch den alten Ordner; sq get --with-deps --relink schreibt eine Kopie, die sich öffnen lässt.`,
  },
  copy: {
    help: {
      summary: 'Ein neues Asset mit denselben Versionen anlegen, das ihren Platz teilt',
      usage: 'URI DESTINATION',
      details: `Was das Ziel auslässt, bleibt gleich: box benennt um, show: wechselt das Repository,
und eine Kategorie wie /asset/veh/ behält den Namen.`,
      options: { uri: 'Das Asset', to: 'Das Ziel' },
      examples: ['sq copy crate crate_broken', 'sq copy crate show:'],
    },
    done: (from: string, to: string) => `${from} nach ${to} kopiert`,
  },
  import: {
    help: {
      summary: 'Jeden Unterordner einer Bibliothek als Asset veröffentlichen',
      usage: 'DIR [-u URI] [-k WORD...] [--dry-run]',
      details: `Ein Fehler hält die übrigen nicht auf. Ein neuer Aufruf macht weiter: Gespeichertes wird übersprungen.`,
      options: {
        uri: 'Ein Repository oder eine Kategorie; Vorgabe: die Kategorie der jeweiligen Art',
        keywords: 'Schlagwörter für jedes Asset',
        metadata: 'Metadaten für jedes Asset',
        'dry-run': 'Nur sagen, was geschähe',
        preview: 'Ob Vorschauen gerendert werden; Vorgabe now',
      },
      examples: ['sq import ./library --dry-run', 'sq import ./props -u studio:/asset/prop -k bought'],
    },
    imported: 'importiert',
    wouldImport: 'würde importiert',
    unchanged: 'unverändert',
    total: (counts: { stored: number; unchanged: number; failed: number; dryRun: boolean }) =>
      `${counts.stored} ${counts.dryRun ? 'zu importieren' : 'importiert'}, ${counts.unchanged} unverändert, ${counts.failed} fehlgeschlagen`,
    failed: (source: string, cause: string) => `${quoted(source)} wurde nicht importiert. ${cause}`,
    notACategory: (uri: string) =>
      `${quoted(uri)} nennt ein Asset. Geben Sie ein Repository oder eine Kategorie an, etwa studio:/asset/prop.`,
    isRepository: (path: string) => `${quoted(path)} ist schon ein Repository. Melden Sie es mit sq add-repo an.`,
    noSubfolders: (path: string) =>
      `In ${quoted(path)} gibt es keine Unterordner. Einen einzelnen Ordner speichert sq publish.`,
    looseFiles: (count: number, first: string) =>
      `${counted(count, 'Datei', 'Dateien')} außerhalb der Unterordner übersprungen, etwa ${quoted(first)}.`,
    nameTaken: (uri: string) =>
      `${uri} gibt es schon, mit anderer Herkunft. Veröffentlichen Sie den Ordner mit sq publish -u unter anderem Namen.`,
    workedOnSince: (uri: string, source: string) =>
      `${uri} hat eine neuere Version anderer Herkunft; ${quoted(source)} wurde daher nicht erneut importiert.`,
  },
  freeze: {
    help: {
      summary: 'Eine Lock-Datei mit den genauen Versionen eines Pins schreiben',
      usage: 'NAME [URI...] [-o FILE]',
      details: `Sie nennt auch alle Versionen, auf die jene verweisen. sq get --from FILE -o DIR schreibt dieselben
Dateien bitgenau wieder, gleich was seither mit Pins und Namen geschehen ist.`,
      options: {
        uri: cli.options.scope,
        pin: 'Der Name des Pins',
        output: 'Die Lock-Datei; Vorgabe: der Name des Pins mit .lock',
        force: 'Auch eine Datei ersetzen, die keine Lock-Datei ist',
      },
      examples: ['sq freeze final studio: -o delivery.lock', 'sq freeze latest studio:/asset/prop'],
    },
    frozen: (pin: string, count: number, path: string) =>
      `${counted(count, 'Version', 'Versionen')} für ${pin} in ${path} festgehalten`,
    referenced: '(Verweis)',
    reproduced: (result: { path: string; files: number; assets: unknown[] }) =>
      `${counted(result.files, 'Datei', 'Dateien')} aus ${counted(result.assets.length, 'Version', 'Versionen')} nach ${result.path} geschrieben`,
    nothingPinned: (pin: string, suggestion?: string) =>
      `Dort hat kein Asset den Pin ${quoted(pin)}.${suggestion ? ` Meinten Sie ${suggestion}?` : ''}`,
    referenceLost: (user: string, uri: string) =>
      `${user} verweist auf ${uri}, das in keinem Ihrer Repositorys liegt. Melden Sie dessen Repository mit sq add-repo an.`,
    contentLost: (path: string, uri: string) =>
      `Keines Ihrer Repositorys enthält ${quoted(path)} aus ${uri} im festgehaltenen Stand. Melden Sie dessen Repository mit sq add-repo an oder führen Sie sq verify aus.`,
    taken: (path: string) =>
      `${quoted(path)} gibt es schon und ist keine Lock-Datei. Wählen Sie mit -o eine andere oder geben Sie --force an.`,
    missing: (path: string) => `Unter ${quoted(path)} liegt keine Lock-Datei.`,
    tooLarge: (path: string, limit: string) =>
      `${quoted(path)} überschreitet die ${limit} einer Lock-Datei. Halten Sie die Kategorien einzeln fest.`,
    notALockFile: (path: string) => `${quoted(path)} ist keine Lock-Datei von sq freeze oder ist beschädigt.`,
    badEntry: (path: string, entry: number) =>
      `Asset ${entry} in ${quoted(path)} fehlt ein Feld, oder ein Pfad verlässt seinen Ordner. Führen Sie sq freeze erneut aus.`,
    clash: (path: string, place: string) =>
      `${quoted(path)} sieht für ${quoted(place)} zweierlei vor. Führen Sie sq freeze erneut aus.`,
    leadsOut: (folder: string, root: string) =>
      `Ein Link führt ${quoted(folder)} aus ${quoted(root)} hinaus. Wählen Sie einen leeren Ordner.`,
  },
  completion: {
    help: {
      summary: 'Das Skript für die Tab-Vervollständigung ausgeben',
      usage: 'bash|zsh',
      details: `Fügen Sie eval "$(sq completion bash)" in ~/.bashrc ein oder eval "$(sq completion zsh)" in ~/.zshrc nach compinit.`,
      options: {
        line: 'Für das Skript: ausgeben, was diese Befehlszeile beenden kann',
        word: 'Für das Skript: der Teil der Zeile, den bash ersetzt',
      },
      examples: ['sq completion bash', 'sq completion zsh'],
    },
  },
};
