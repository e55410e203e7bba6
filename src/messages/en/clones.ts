import { formatTime, quoted } from '../wording.ts';

type Made = { version: number; author: string | null };
type Superseded = Made & { uri: string; lacks: Made };
type Spelling = { file: string; spelled: number; means: { uri: string; version: number } };

const by = ({ author }: Made): string => (author === null ? '' : ` by ${author}`);
const spelling = ({ file, spelled, means }: Spelling): string =>
  `${quoted(file)} spells out version ${spelled} of ${means.uri}, which has been renumbered as ${means.version}`;

const MERGE = 'sq update in a working copy merges the two; then publish and push.';

export const clones = {
  force: "Push a working copy's version even if it lacks the remote's latest",
  supersededLabel: 'Superseded:',
  superseded: (fork: Superseded) =>
    `LATEST of ${fork.uri} is now version ${fork.version}${by(fork)}, which was made without version ${fork.lacks.version}${by(fork.lacks)} and lacks its changes.`,
  howToMerge: `Both versions are kept. After sq pull, ${MERGE}`,
  stalePush: (fork: Superseded, isRule: boolean) =>
    `Your version ${fork.version} was made without the remote's version ${fork.lacks.version}${by(fork.lacks)}, and would supersede it. Run sq pull. ${MERGE} ` +
    (isRule ? 'This repository takes no such push.' : 'To supersede it anyway, add --force.'),
  staleFromOldRelease: (uri: string, latest: Made) =>
    `Your version of ${uri} was made without version ${latest.version}${by(latest)}, and this repository takes no such push. Run sq pull, merge the changes, publish, and push again.`,

  oldNumberLabel: 'Old number:',
  oldNumber: (old: Spelling & { uri: string; version: number }) => `in ${old.uri}@${old.version}, ${spelling(old)}.`,
  howToCorrect:
    'sq follows the new number, but a program that opens such a file gets the other version. Correct it and publish again.',
  stillOldNumber: (old: Spelling) =>
    `${spelling(old)}. The reference stays with that, but a program that opens the file gets the other version. Write the new number there, or a pin.`,
  spelledIn: (files: string, spelled: number) => `${files}: still written as version ${spelled}`,

  lockedAt: (remote: string) => `at ${remote}`,
  lockedThere: (uri: string, claim: { user: string; time: string; note?: string; remote: string }) =>
    `${claim.user} has had ${uri} locked at ${claim.remote} since ${formatTime(claim.time)}${claim.note ? ` (${claim.note})` : ''}. A push is refused while that lasts.`,
  notThereYet: (uri: string, remote: string) =>
    `${remote} does not have ${uri} yet, so it is locked only in this clone.`,
  tooOldForLocks: (remote: string) =>
    `${remote} runs an older sq, which takes no locks from clones. Only this clone has changed.`,
  originNotTold: (uri: string, isRelease: boolean, cause: string) =>
    `${uri} is ${isRelease ? 'unlocked' : 'locked'} only in this clone, and colleagues do not see that. Run the command again when the origin can be told. ${cause}`,
  pullFirst: (uri: string, remote: string) =>
    `${remote} has a newer version of ${uri}. Run sq pull, and sq update in the working copy, before you edit it.`,
  lockLost: (uri: string, remote: string) => `Your lock on ${uri} has been lifted at ${remote}.`,
};
