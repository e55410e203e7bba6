import type { farm as english } from '../en/farm.ts';
import { counted, quoted } from '../wording.ts';

export const farm: typeof english = {
  states: { waiting: 'wartet', running: 'läuft', done: 'fertig', failed: 'gescheitert', cancelled: 'abgebrochen' },
  describe: ({ uri, version, frames }) =>
    `${uri}@${version}, ${frames ? (frames.length > 1 ? `Bilder ${frames[0]} bis ${frames.at(-1)}` : `Bild ${frames[0]}`) : 'Vorschau'}`,
  previewLabel: 'Vorschau',
  queued: (job) => `als Auftrag ${job} eingereiht; siehe sq jobs`,
  queuedLocally: (cause) => `${cause} Stattdessen rendert dieser Rechner die Vorschau; siehe sq jobs --local.`,
  badQueue: 'SQ_QUEUE muss local sein oder eine URL wie redis://rechner:6379.',
  badDatabase: 'Nach dem Rechner nimmt SQ_QUEUE nur die Nummer einer Datenbank, etwa redis://rechner:6379/2.',
  noDatabase: (database, said) => `Redis verweigert die Datenbank ${database}: ${said}`,
  unreachable: (location, cause) => `Die Warteschlange unter ${location} ist nicht nutzbar (${cause}).`,
  connectionLost: (location) => `Die Verbindung zu ${location} ist abgerissen. Jede Sekunde folgt ein neuer Versuch.`,
  connectionBack: (location) => `Wieder mit ${location} verbunden.`,
  workersDied:
    'Jeder Worker, der diesen Auftrag übernahm, ist abgestürzt. Vielleicht braucht er mehr Speicher, als sie haben.',
  badJob: 'Dieses sq versteht den Auftrag nicht. Bitte auf allen Rechnern dieselbe Ausgabe verwenden.',
  assetUnseen: (uri) =>
    `${uri} liegt in keinem Repository, das dieser Worker kennt. Dort lässt es sich mit sq add-repo eintragen.`,
  versionGone: (uri, version) =>
    `Version ${version} von ${uri} wurde gelöscht, oder der Worker hat einen Klon, dem sie fehlt.`,
  needsVersion: (path) =>
    `${quoted(path)} ist hier eine Datei oder ein Ordner, und Worker sehen nur Veröffentlichtes. Bitte veröffentlichen und als NAME@latest oder mit der vollen URI rendern, oder --farm weglassen.`,
  waitingForWorkers: (count, location) =>
    `Warte auf Worker für ${counted(count, 'Auftrag', 'Aufträge')} aus ${location}`,
  partStopped: (id, cause) =>
    `Auftrag ${id} wurde nicht erledigt: ${cause}\nDerselbe Befehl rendert die fehlenden Bilder.`,
  batchUnseen: (folder) =>
    `${folder} fehlt. Entweder ist das Rendern vorbei, oder dieser Worker hat einen Klon statt des gemeinsamen Repositorys.`,
  partUnseen: (folder) =>
    `Die Bilder, die ein Worker nach ${folder} gerendert hat, sind von hier nicht zu sehen. Bitte den Befehl wiederholen.`,
  jobUnknown: (id, location) => `In ${location} gibt es keinen Auftrag ${id}.`,
  jobLost: (location) =>
    `Die Warteschlange unter ${location} hat diesen Auftrag verloren, wie es Redis bei einem Neustart ohne --appendonly yes tut. Bitte neu einreihen; für Vorschauen genügt sq preview --missing.`,
  cannot: {
    cancel: (id, state) => `Nur wartende und laufende Aufträge lassen sich abbrechen, nicht Auftrag ${id} (${state}).`,
    retry: (id, state) =>
      `Nur gescheiterte und abgebrochene Aufträge lassen sich wiederholen, nicht Auftrag ${id} (${state}).`,
  },
  worker: {
    help: {
      summary: 'Eingereihte Vorschauen und Bilder rendern',
      usage: '[--drain]',
      details: `Holt Aufträge aus SQ_QUEUE, etwa redis://rechner:6379, sonst aus der Warteschlange dieses Rechners.
Das gemeinsame Repository muss eingetragen sein, wo immer es hier eingehängt ist. Strg-C gibt den laufenden Auftrag zurück.`,
      options: {
        drain: 'Enden, sobald kein Auftrag mehr übrig ist',
        lease:
          'Mit Redis: wie lange dieser Worker schweigen darf, bis ein anderer seinen Auftrag übernimmt; Vorgabe 30',
      },
      examples: ['sq worker', 'sq worker --drain'],
    },
    started: (location) => `Hole Aufträge aus ${location}`,
    jobDone: (id, what) => `Auftrag ${id} ist fertig: ${what}`,
    jobFailed: (id, cause) => `Auftrag ${id} ist gescheitert: ${cause}`,
    ended: (done, failed) => `${counted(done, 'Auftrag', 'Aufträge')} fertig, ${failed} gescheitert`,
  },
  jobs: {
    help: {
      summary: 'Render-Aufträge zeigen, wiederholen, abbrechen oder abwarten',
      usage: '[list | retry | cancel | wait] [AUFTRAG...]',
      details: 'Ohne Nummern gilt retry für alle gescheiterten Aufträge und wait für alle noch offenen.',
      options: {
        all: 'Auch ältere Aufträge zeigen, oder alle abbrechen',
        local: 'Die Warteschlange dieses Rechners, gleich was in SQ_QUEUE steht',
      },
      examples: ['sq jobs', 'sq jobs retry', 'sq jobs cancel 12 13', 'sq jobs wait'],
    },
    whichAction: 'Möglich sind list, retry, cancel und wait, gefolgt von Auftragsnummern.',
    cancelWhich: 'Bitte die Nummern der Aufträge angeben, oder --all.',
    none: {
      list: 'Keine Aufträge.',
      retry: 'Kein Auftrag ist gescheitert.',
      cancel: 'Kein Auftrag wartet oder läuft.',
      wait: 'Kein Auftrag wartet oder läuft.',
    },
    more: (count) => `${counted(count, 'älterer Auftrag ist', 'ältere Aufträge sind')} fertig; --all zeigt sie.`,
  },
};
