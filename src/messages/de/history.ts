import type { history as english } from '../en/history.ts';
import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri } = cli.options;

export const history: typeof english = {
  changes: { added: 'neu', modified: 'geändert', removed: 'entfernt', none: '(nichts)' },

  status: {
    help: {
      summary: 'Einen Ordner mit seiner letzten Version vergleichen',
      usage: '[PATH...] [-u URI]',
      details:
        'In einer Arbeitskopie: was Sie geändert haben, und was andere.\nSonst, ohne Pfad: was zuletzt aus diesem Ordner veröffentlicht wurde, sonst der Ordner selbst.',
      options: { uri: 'Das Asset; Vorgabe: das, in das veröffentlicht würde' },
      examples: ['sq status', 'sq status ./kiste -u studio:/asset/prop#kiste'],
    },
    unpublished: (uri) => `Noch nicht veröffentlicht. Dabei entstünde ${uri}`,
    same: (uri, version) => `Nichts geändert seit ${uri} Version ${version}`,
    differs: (uri, version) => `Änderungen seit ${uri} Version ${version}`,
    carried: (count) =>
      `${counted(count, 'entfernte Datei würde', 'entfernte Dateien würden')} übernommen; sq publish -C lässt sie weg.`,
  },
  diff: {
    help: {
      summary: 'Zwei Versionen oder zwei Assets vergleichen',
      usage: '[URI [URI]] [--image] [-o FILE]',
      details:
        'Eine einzelne URI wird mit der Version davor verglichen.\nIn einer Arbeitskopie werden ohne URI deren Dateien mit ihrer Basis verglichen.',
      options: {
        uri: 'Die ältere Seite, dann die neuere',
        image: 'Auch beide nebeneinander zeichnen, Modelle mit einer Kamera, dazu eine Karte der Unterschiede',
        output: 'Die Bilddatei; Vorgabe: NAME_v0001_v0002.png',
      },
      examples: ['sq diff kiste', 'sq diff kiste@previs kiste@latest --image -o vergleich.png'],
    },
    kind: 'Art',
    same: (from, to) => `${from} und ${to} sind gleich`,
    saved: (path) => `Bild geschrieben: ${path}`,
    noPoster: (uri) => `${uri} hat kein Poster zum Vergleichen. sq preview erzeugt eines.`,
    notPng: (path) => `Das Bild ist ein PNG, daher muss ${quoted(path)} auf .png enden.`,
    nothingBefore: (uri, version) => `${uri} hat keine Version vor ${version}. Geben Sie eine zweite URI an.`,
  },
  revert: {
    help: {
      summary: 'Eine alte Version als neue Version wieder zur neuesten machen',
      usage: 'URI@N [-n TEXT] [--pin NAME]',
      details: 'Nichts wird gelöscht, und nichts Neues wird gespeichert oder gerendert.',
      options: {
        uri,
        version: 'Die Version oder der Pin, zu dem es zurückgeht',
        notes: 'Notizen zur neuen Version',
        pin: 'Diesen Pin auf die neue Version setzen',
      },
      examples: ['sq revert kiste@2', 'sq revert kiste -v previs -n "die gefiel dem Kunden"'],
    },
    note: (version) => `Auf Version ${version} zurückgesetzt`,
    reverted: (uri, from, version) => `${uri} auf Version ${from} zurückgesetzt, als Version ${version}`,
    unchanged: (uri, from, version) =>
      `Nichts zurückzusetzen: ${uri} bleibt bei Version ${version}, die die Dateien von Version ${from} hat`,
  },
};
