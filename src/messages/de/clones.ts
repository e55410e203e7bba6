import type { clones as english } from '../en/clones.ts';
import { formatTime, quoted } from '../wording.ts';

const by = ({ author }: { author: string | null }): string => (author === null ? '' : ` von ${author}`);
const spelling: typeof english.stillOldNumber = ({ file, spelled, means }) =>
  `${quoted(file)} nennt Version ${spelled} von ${means.uri}, die jetzt die Nummer ${means.version} trägt`;

const MERGE = 'sq update führt in einer Arbeitskopie beide zusammen; danach veröffentlichen und senden.';

export const clones: typeof english = {
  force: 'Die Version einer Arbeitskopie auch senden, wenn ihr die neueste der Gegenstelle fehlt',
  supersededLabel: 'Verdrängt:',
  superseded: (fork) =>
    `LATEST von ${fork.uri} ist jetzt Version ${fork.version}${by(fork)}. Sie entstand ohne Version ${fork.lacks.version}${by(fork.lacks)}, deren Änderungen ihr fehlen.`,
  howToMerge: `Beide Versionen bleiben erhalten. Zuerst sq pull; ${MERGE}`,
  stalePush: (fork, isRule) =>
    `Ihre Version ${fork.version} entstand ohne Version ${fork.lacks.version}${by(fork.lacks)} der Gegenstelle und würde sie verdrängen. Führen Sie sq pull aus. ${MERGE} ` +
    (isRule ? 'Dieses Repository nimmt so etwas nicht an.' : 'Mit --force wird sie dennoch verdrängt.'),
  staleFromOldRelease: (uri, latest) =>
    `Ihre Version von ${uri} entstand ohne Version ${latest.version}${by(latest)}, und dieses Repository nimmt so etwas nicht an. Führen Sie sq pull aus, arbeiten Sie die Änderungen ein, veröffentlichen und senden Sie erneut.`,

  oldNumberLabel: 'Alte Nummer:',
  oldNumber: (old) => `${old.uri}@${old.version}: ${spelling(old)}.`,
  howToCorrect:
    'sq folgt der neuen Nummer, aber ein Programm, das eine solche Datei öffnet, erhält die andere Version. Bitte berichtigen und erneut veröffentlichen.',
  stillOldNumber: (old) =>
    `${spelling(old)}. Der Verweis bleibt bei dieser, aber ein Programm, das die Datei öffnet, erhält die andere Version. Tragen Sie dort die neue Nummer oder einen Pin ein.`,
  spelledIn: (files, spelled) => `${files}: dort steht noch Version ${spelled}`,

  lockedAt: (remote) => `auf ${remote}`,
  lockedThere: (uri, claim) =>
    `${claim.user} hat ${uri} seit ${formatTime(claim.time)} auf ${claim.remote} gesperrt${claim.note ? ` (${claim.note})` : ''}. Solange wird ein Push abgelehnt.`,
  notThereYet: (uri, remote) => `${remote} hat ${uri} noch nicht, daher ist es nur in diesem Klon gesperrt.`,
  tooOldForLocks: (remote) =>
    `Auf ${remote} läuft ein älteres sq, das keine Sperren aus Klonen annimmt. Nur dieser Klon hat sich geändert.`,
  originNotTold: (uri, isRelease, cause) =>
    `${uri} ist nur in diesem Klon ${isRelease ? 'entsperrt' : 'gesperrt'}, und andere sehen das nicht. Wiederholen Sie den Befehl, sobald origin es erfahren kann. ${cause}`,
  pullFirst: (uri, remote) =>
    `${remote} hat eine neuere Version von ${uri}. Führen Sie vor dem Bearbeiten sq pull und in der Arbeitskopie sq update aus.`,
  lockLost: (uri, remote) => `Ihre Sperre auf ${uri} wurde auf ${remote} aufgehoben.`,
};
