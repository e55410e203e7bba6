import type { automation as english } from '../en/automation.ts';
import { counted, quoted } from '../wording.ts';
import { didYouMean } from './did-you-mean.ts';

const count = (number: number): string => number.toLocaleString('de');

export const automation: typeof english = {
  rules: {
    refused: (uri, failures, lines) =>
      `${uri} wurde nicht geändert, wegen ${counted(failures, 'fehlgeschlagener Prüfung', 'fehlgeschlagener Prüfungen')}:\n  ${lines.join('\n  ')}`,
    misplaced: (file, line, section) => `${file}: ${quoted(line)} gehört unter die Überschrift [${section}].`,
    hooksAtRoot: (file) => `${file}: Hooks können nur in der .repo_root des Repositorys stehen.`,
    unknownKey: (file, line, keys, suggestion) =>
      `${file}: ${quoted(line)} hat nicht die Form NAME = WERT mit bekanntem Namen.${didYouMean(suggestion) || ` Die Namen sind ${keys.join(', ')}.`}`,
    repeated: (file, key) => `${file}: ${key} steht zweimal da. Eines davon muss weg.`,
    badValue: (file, key, value, wanted) => `${file}: ${key} muss ${wanted} sein, ist aber ${quoted(value)}.`,
    wanted: {
      pattern: 'ein regulärer Ausdruck',
      list: 'eine Liste mit Kommas zwischen den Wörtern',
      flag: 'yes oder no',
      number: 'eine ganze Zahl über 0 ohne Trennzeichen',
      command: 'ein Befehl mit geschlossenen Anführungszeichen',
    },
    slowPattern: (pattern) => `Das Muster ${pattern} in den Regeln braucht zu lange. Bitte vereinfachen.`,
    badName: (name, pattern) => `Der Name ${quoted(name)} passt nicht zu ${pattern}`,
    missingKeyword: (choices) =>
      `Das Schlagwort ${choices.join(' oder ')} fehlt. Bitte bei den Schlagwörtern ergänzen (-k).`,
    missingMetadata: (choices) =>
      `${choices.join(' oder ')} hat keinen Wert. Bitte in den Metadaten angeben (-M KEY=VALUE).`,
    missingNotes: 'Die Version hat keine Notizen. Bitte welche schreiben (-n).',
    tooManyTriangles: (path, triangles, most) =>
      `${path} hat ${count(triangles)} Dreiecke; erlaubt sind ${count(most)}.`,
    textureTooLarge: (name, width, height, most) =>
      `${name} misst ${width}x${height}; keine Seite darf länger als ${most} sein.`,
    tooManyPixels: (megapixels, most) =>
      `Die Texturen haben zusammen ${count(megapixels)} Megapixel; erlaubt sind ${count(most)}.`,
    notMeasured: (reason) => `Das lässt sich nicht prüfen: ${reason}`,
    measuringEnded: (seconds, megabytes) =>
      `Das Lesen der Dateien ist abgestürzt oder brauchte mehr als ${seconds} Sekunden oder ${megabytes} MB.`,
    more: (failures) => `und ${count(failures)} weitere`,
    changedSinceChecked: (path) =>
      `${path} hat sich nach der Prüfung geändert. Nichts wurde gespeichert; bitte erneut veröffentlichen.`,
  },
  hooks: {
    untrusted: (repository) =>
      `Die Hooks von ${repository} liefen nicht: Sie sind neu oder geändert. Zum Durchsehen: sq trust ${repository}`,
    failed: (command, ending, output) => `${command} ${ending}${output ? `: ${output}` : '.'}`,
    exited: (status) => `endete mit ${status}`,
    timedOut: (seconds) => `wurde nach ${counted(seconds, 'Sekunde', 'Sekunden')} beendet`,
    notStarted: 'ließ sich nicht starten',
    notFound: 'wurde nicht gefunden',
    tooDeep: (depth) => `Hooks haben sq ${depth} Ebenen tief gestartet. Einer davon scheint sich selbst auszulösen.`,
    tooManyFiles: (folder, most) => `${folder} enthält mehr als ${count(most)} Dateien.`,
    notAFile: (path) => `${path} ist weder eine Datei noch ein eigener Ordner; dem Inhalt kann nicht vertraut werden.`,
  },
  trust: {
    help: {
      summary: 'Die Hooks eines Repositorys durchsehen und für sich zulassen',
      usage: '[REPOSITORY] [--yes | --revoke]',
      details:
        'Hooks sind Befehle, die mit den eigenen Rechten laufen. Das Vertrauen endet, wenn sich ein Hook oder Skript ändert.',
      options: { yes: 'Nicht nachfragen', revoke: 'Die Hooks nicht mehr ausführen' },
      examples: ['sq trust studio', 'sq trust studio --revoke'],
    },
    none: (repository) => `${repository} hat keine Hooks.`,
    file: 'Datei',
    question: (repository) => `Diese Hooks von ${repository} mit den eigenen Rechten ausführen?`,
    unanswered: 'Es kam keine Antwort. Mit --yes wird den Hooks ohne Nachfrage vertraut.',
    trusted: (repository) => `Die Hooks von ${repository} laufen, bis sie sich ändern.`,
    notTrusted: (repository) => `Die Hooks von ${repository} laufen nicht.`,
  },
  watch: {
    help: {
      summary: 'Einen Ordner veröffentlichen, sobald er sich geändert hat und zur Ruhe kommt',
      usage: 'DIR [-u URI] [--each] [--poll] [--settle SECONDS]',
      details: 'Zuerst wird nachgeholt, was sich in der Zwischenzeit geändert hat. Strg-C beendet.',
      options: {
        uri: 'Das Asset; mit --each das Repository oder die Kategorie',
        each: 'Jeden Unterordner als Asset behandeln: ein Einwurfordner',
        poll: 'Alle paar Sekunden nachsehen, wie es Netzlaufwerke brauchen',
        settle: 'Wie lange sich vor dem Veröffentlichen nichts ändern darf; Vorgabe 3',
        once: 'Nachholen und dann beenden',
        'carry-forward': 'Aus dem Ordner gelöschte Dateien in neuen Versionen behalten',
        keywords: 'Schlagwörter für jedes Asset',
        metadata: 'Metadaten für jedes Asset',
        notes: 'Notizen zu jeder Version',
        pin: 'Diesen Pin auf jede neue Version setzen',
        gather: 'Dateien von anderswo hereinholen, auf die diese verweisen',
        preview: 'Ob die Vorschau gerendert wird; Vorgabe now',
      },
      examples: [
        'sq watch ./crate -u studio:/asset/prop#crate',
        'sq watch /mnt/dropbox --each --poll -u studio:/inbox',
      ],
    },
    notAFolder: (path) => `${path} ist kein Ordner.`,
    badSettle: (least, most) => `--settle erwartet Sekunden von ${least} bis ${most}.`,
    watching: (folder) => `${folder} wird beobachtet. Strg-C beendet.`,
    polling: (reason) => `Änderungen werden nicht mehr gemeldet (${reason}); der Ordner wird nun abgefragt.`,
    folderGone: 'der Ordner wurde entfernt',
    looseFile: (path) => `${path} wird nicht veröffentlicht: bitte in einen Unterordner legen.`,
    stillChanging: 'Der Ordner hat sich während des Speicherns geändert.',
  },
};
