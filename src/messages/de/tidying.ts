// Model-made translation; no native speaker has reviewed it.
import type { tidying as english } from '../en/tidying.ts';
import { counted, formatBytes, quoted } from '../wording.ts';

const assets = (count: number): string => counted(count, 'gelöschtes Asset', 'gelöschte Assets');
const MAX_NAMED = 10;

export const tidying: typeof english = {
  used: (uri, users) =>
    `${uri} wird von ${users.slice(0, MAX_NAMED).join(', ')}${users.length > MAX_NAMED ? ' und weiteren' : ''} verwendet. Löschen Sie diese zuerst oder zugleich.`,
  pinsLocked: (uri, pins) => `${uri} hat einen gesperrten Pin: ${pins.join(', ')}. sq unlock-pin entsperrt ihn.`,
  trashIsLink: (folder) =>
    `${quoted(folder)} ist ein Link, der Papierkorb muss aber ein echter Ordner sein. Entfernen Sie den Link.`,
  otherVolume: (uri) =>
    `Die Kategorie von ${uri} liegt auf einem anderen Datenträger als der Papierkorb. Nehmen Sie eine Kategorie auf dem des Repositorys.`,
  otherRepository: (uri) => `${uri} lässt sich nur im eigenen Repository wiederherstellen. Verschieben Sie es danach.`,
  placeTaken: (uri, id) =>
    `${uri} ist von einem anderen Asset belegt. Wählen Sie einen neuen Namen: sq restore ${id} --to NAME`,
  notInTrash: (wanted) => `Kein gelöschtes Asset heißt ${quoted(wanted)}. sq trash listet sie auf.`,
  unpublished: (count, example) =>
    `Es enthält ${counted(count, 'Datei', 'Dateien')}, die niemand veröffentlicht hat, etwa ${quoted(example)}. Verschieben oder löschen Sie das von Hand.`,
  restored: (uri) => `${uri} ist wiederhergestellt`,
  waiting: (count, days) =>
    `${assets(count)} behalten, wie gc es ${days} Tage lang tut. sq trash --empty gibt den Platz sofort frei.`,
  deleteAsset: {
    help: {
      summary: 'Ganze Assets in den Papierkorb legen',
      usage: 'URI...',
      details: `Ein Asset bleibt, wenn jemand anderes es gesperrt hat, ein Pin gesperrt ist oder ein bleibendes Asset darauf verweist.
sq restore macht es rückgängig. sq gc gibt den Platz nach 30 Tagen frei, sq trash --empty sofort.`,
      options: { uri: 'Die Assets' },
      examples: ['sq delete-asset crate', 'sq delete old_crate old_barrel'],
    },
    deleted: (uri) => `${uri} in den Papierkorb gelegt`,
    wayBack: 'sq restore URI macht es rückgängig, und sq trash zeigt, was dort liegt.',
  },
  trash: {
    help: {
      summary: 'Gelöschte Assets auflisten oder endgültig entfernen',
      usage: '[URI] [--empty]',
      details:
        'Ein Asset, auf das noch verwiesen wird oder das unveröffentlichte Dateien enthält, bleibt im Papierkorb.',
      options: {
        uri: 'Nur was in diesem Repository oder dieser Kategorie lag oder diesen Namen oder diese Kennung hat',
        empty: 'Endgültig entfernen',
        yes: 'Nicht nachfragen',
        'dry-run': 'Nur sagen, was frei würde',
      },
      examples: ['sq trash', 'sq trash studio:/prop --empty'],
    },
    headings: ['Asset', 'Versionen', 'Gelöscht', 'Von', 'Kennung'],
    nothing: 'Im Papierkorb liegt kein solches Asset. sq delete-asset URI legt eines hinein.',
    question: (count) => `${assets(count)} endgültig entfernen?`,
    emptied: ({ removed, bytesFreed, dryRun }) =>
      `${dryRun ? 'Zu entfernen' : 'Endgültig entfernt'}: ${assets(removed.length)} mit ${formatBytes(bytesFreed)}.`,
  },
  duplicates: {
    help: {
      summary: 'Gleiche und fast gleiche Assets auflisten',
      usage: '[--query QUERY]',
      details: 'Vergleicht den Inhalt der neuesten Versionen und ihre Poster. Ändert nichts.',
      options: {
        query: 'Nur die Treffer dieser Suche vergleichen',
        repo: 'Nur dieses Repository; Vorgabe: alle',
        exact: 'Nur Assets mit gleichem Inhalt',
        sheet: 'Zusätzlich einen beschrifteten Kontaktbogen der Poster speichern',
      },
      examples: ['sq duplicates', 'sq duplicates -q kind:texture --sheet twins.png'],
    },
    likeness: {
      identical: 'Gleicher Inhalt:',
      contained: 'Das erste enthält alles, was die anderen haben:',
      alike: 'Sie sehen gleich aus:',
    },
    none: 'Es wurden keine Duplikate gefunden.',
  },
};
