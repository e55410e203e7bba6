import type { skipReasons as english } from '../en/skip-reasons.ts';

export const skipReasons: typeof english = {
  system: 'von einem System hinterlassen',
  backup: 'Sicherungskopie eines Programms',
  conflict: 'Synchronisierungskonflikt',
  unfinished: 'unfertiger Download',
  hidden: 'in einem versteckten Ordner',
  cache: 'Cache eines Programms',
  ignored: 'durch .sqignore oder die Ausschlussliste ignoriert',
  repository: 'ein sq-Repository',
  link: 'ein Link, der ins Leere oder zu erfassten Dateien führt oder in einem Archiv liegt',
  special: 'weder Datei noch Ordner',
  unsafe: 'so benannt, dass es sein Archiv verließe',
  replaced: 'später in seinem Archiv ersetzt',
  archive: 'ein Archiv, das kein Zip ist',
  unrelated: 'kein Asset und kein Teil eines Assets',
  duplicate: 'Lizenz oder Readme von Assets, die die Bibliothek schon hat',
  unplanned: 'im Plan ohne URI',
  'worked-on': 'an seinem Asset wurde seither gearbeitet',
  failed: 'fehlgeschlagen',
};
