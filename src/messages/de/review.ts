import type { review as english } from '../en/review.ts';
import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri, version } = cli.options;

export const review: typeof english = {
  comment: {
    help: {
      summary: 'Eine Version kommentieren oder auf einen Kommentar antworten',
      usage: 'URI TEXT [--reply ID] [--frame N] [--drawing DATEI]',
      options: {
        uri,
        version,
        message: 'Der Kommentar, anstelle von TEXT',
        reply: 'Auf den Kommentar antworten, dessen ID so beginnt; sq review zeigt die IDs',
        frame: 'Das Einzelbild der Vorschau, um das es geht, von 1 an gezählt',
        drawing: 'Eine JSON-Datei mit Strichen, die über dem Einzelbild oder dem Poster liegen',
      },
      examples: [
        'sq comment kiste@2 "Der Deckel ist zu dünn" --frame 7',
        'sq comment kiste@2 "Bin dran" --reply 3fa9c1',
      ],
    },
    added: (version, id) => `${version} kommentiert (${id})`,
  },
  review: {
    help: {
      summary: 'Kommentare und Status einer Version zeigen, oder den Status setzen',
      usage: '[URI] [--status STATUS] [--for NAME...] [-m TEXT]',
      options: {
        uri,
        version,
        status: 'Den Status setzen',
        for: 'Diesen Personen zur Abnahme vorlegen',
        message: 'Die Begründung',
      },
      examples: [
        'sq review kiste',
        'sq review kiste --for maria',
        'sq review kiste@2 --status changes-asked -m "Dickerer Deckel"',
        'sq review kiste@3 --status approved',
      ],
    },
    noStatus: 'kein Status',
    via: (author, token) => `${author} (übertragen von ${token})`,
    reviewers: (names) => `für ${names.join(', ')}`,
    frame: (frame) => `Bild ${frame}`,
    drawing: 'mit Zeichnung',
  },
  inbox: {
    help: {
      summary: 'Auflisten, welche Abnahmen und Kommentare auf Sie warten und was sich geändert hat',
      usage: '[--for NAME] [--limit N]',
      options: { for: 'Der Eingang einer anderen Person', limit: 'So viele Änderungen auflisten (Vorgabe: 20)' },
      examples: ['sq inbox', 'sq inbox --for maria'],
    },
    waiting: (user) => `Wartet auf ${user}`,
    nothingWaits: (user) => `Nichts wartet auf ${user}.`,
    changes: 'Was sich geändert hat',
  },
  label: 'Abnahme',
  events: {
    'in-review': 'in Abnahme',
    'changes-asked': 'Änderungen erbeten',
    approved: 'freigegeben',
    comment: 'Kommentar',
    published: 'veröffentlicht',
  },
  empty: 'Ein Kommentar braucht Text oder eine Zeichnung.',
  badField: (name) => `Das Feld ${name} dieses Kommentars ist fehlerhaft.`,
  badStatus: (status, known) => `${quoted(status)} ist keines von ${known.join(', ')}.`,
  badFrame: (most) => `Ein Einzelbild ist eine ganze Zahl von 1 bis ${most}.`,
  badDrawing:
    'Eine Zeichnung ist eine Liste von Strichen wie [{"color": "#ff3b30", "points": [[0.1, 0.2], [0.5, 0.2]]}], mit Zahlen von 0 bis 1.',
  frameUnknown: (frame, count) =>
    `Es gibt kein Bild ${frame} zum Zeichnen: Die Vorschau hat ${counted(count, 'Bild', 'Bilder')}.`,
  tooLong: (most) => `Ein Kommentar darf bis zu ${most} Zeichen haben.`,
  drawingTooLarge: (strokes, points) =>
    `Eine Zeichnung darf bis zu ${strokes} Striche mit zusammen ${points} Punkten haben.`,
  tooMany: (version, most) => `${version} fasst höchstens ${most} Kommentare und Statusangaben.`,
  tooManyReviewers: (most) => `Es lassen sich bis zu ${most} Personen nennen.`,
  reviewersNeedStatus: 'Personen lassen sich nur mit dem Status in-review nennen.',
  remarkUnknown: (id, version) =>
    `${version} hat keinen Kommentar ${quoted(id)}. sq review zeigt die Kommentare mit ihren IDs.`,
  remarkAmbiguous: (id) => `Mehrere Kommentare beginnen mit ${quoted(id)}. Geben Sie mehr von der ID an.`,
  unreadable: (file, version) =>
    `${file} bei ${version} ist beschädigt oder stammt von einem neueren sq und wird ausgelassen.`,
  pinNeedsApproval: (pin, uri, version) =>
    `${pin} darf nur auf eine freigegebene Version zeigen. Freigegeben wird mit: sq review ${quoted(`${uri}@${version}`)} --status approved`,
  pinNeedsReview: (pin) =>
    `${pin} darf nur auf eine freigegebene Version zeigen. Veröffentlichen Sie ohne den Pin, und bitten Sie um die Abnahme.`,
  pinStays: (pin, version) => `${pin} zeigt noch auf Version ${version}, die nicht mehr freigegeben ist.`,
  peerTooOld: (location) => `Auf ${location} läuft ein älteres sq, daher bleiben Kommentare und Status zurück.`,
  approvalRefused: (version) =>
    `Die Freigabe von ${version} bleibt zurück: Nur ein Token mit der Rolle admin kann sie übertragen.`,
  requestRefused: (version) =>
    `Die Bitte um Abnahme von ${version} bleibt zurück: Zum Übertragen ist die Rolle publish nötig.`,
};
