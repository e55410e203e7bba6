import type { animation as english } from '../en/animation.ts';
import { counted, quoted } from '../wording.ts';

export const animation: typeof english = {
  noClips: (file) =>
    `${quoted(file)} hat keinen Clip, in dem sich ein Mesh bewegt. Clips werden aus glTF- und FBX-Dateien gelesen.`,
  damagedClip: (path, name) => `${path}: Der Clip ${quoted(name)} ist beschädigt und wird nicht abgespielt.`,
  oneLayer: (path, name) =>
    `${path}: Der Clip ${quoted(name)} hat mehrere Animationsebenen, und nur die erste wird abgespielt. Backen Sie sie zu einer zusammen.`,
  noEulerAngles:
    'es gibt keine Winkel zu filtern. Nötig sind Keyframes auf "rotate" oder ein FBX-Clip: glTF speichert Quaternionen, die nicht umspringen.',

  filterEulerHelp: {
    summary: 'Sprünge aus einer CSV-Datei mit Motion-Capture-Winkeln entfernen',
    usage: 'FILE [-o OUT]',
    details: `Jede Ausrichtung bleibt, wie sie ist, ebenso jede andere Zelle. Drehungen werden an ihren Überschriften erkannt:
drei Spalten nebeneinander, die sich in X, Y und Z unterscheiden, oder roll, pitch und yaw.`,
    options: {
      output: 'Wohin die Tabelle geschrieben wird. Vorgabe: Standardausgabe',
      smooth:
        'none (0), wrap: in ±180° (1), turns: ganze Umdrehungen (2) oder nearest: nächste gleiche Winkel (3, Vorgabe)',
      'nearest-to': 'Woran sich turns und nearest halten: zero (0), initial (1) oder previous (2, Vorgabe)',
      weight: 'Wie viel jede Achse für nearest zählt. Vorgabe: 1,1,1',
      initial: 'Die Winkel, an die sich die erste Zeile hält. Vorgabe: ihre eigenen',
      order: 'Die Drehreihenfolge, etwa zxy. Vorgabe: die Reihenfolge der Spalten',
      columns: 'Überschriften oder Nummern der Spalten für X, Y und Z, einmal je Drehung',
      radians: 'Die Winkel stehen im Bogenmaß, nicht in Grad',
      encoding: 'Die Codepage einer Datei, die nicht in Unicode ist, etwa shift_jis',
    },
    examples: [
      'sq filter-euler take3.csv -o take3-clean.csv',
      'sq filter-euler head.csv --smooth turns --columns 2,3,4 5,6,7',
    ],
  },
  trackFiltered: (columns, changed, samples) =>
    `${columns}: ${changed} von ${counted(samples, 'Zeile', 'Zeilen')} geändert`,
  noAngles: (path) =>
    `${path} hat keine Zeilen mit Winkeln unter Überschriften wie rotateX, rotateY und rotateZ. Nennen Sie die Spalten mit --columns X,Y,Z.`,
  noSuchColumns: (path) => `${path} hat keine Zeilen mit Zahlen in den Spalten, die --columns nennt.`,
  notAnAngle: (path, row, column, cell) =>
    `${path}, Zeile ${row}, Spalte ${column}: ${quoted(cell)} ist kein Winkel. Schreiben Sie bloße Zahlen mit einheitlichem Dezimalzeichen, oder lassen Sie die Zelle leer.`,
  emptyTrack: (path, columns) =>
    `Keine Zeile von ${path} hat alle drei Werte ${columns}, daher blieben sie unverändert.`,
  perhapsRadians: (path) =>
    `Alle Winkel in ${path} sind klein und wurden als Grad gelesen. Stehen sie im Bogenmaß, ergänzen Sie --radians.`,
  notOneOf: (option, written, names) =>
    `${option} kann nicht ${quoted(written)} sein. Möglich sind: ${names.join(', ')}.`,
  needsThree: (option, written) =>
    `${option} nimmt drei Werte mit Kommas dazwischen, für X, Y und Z, nicht ${quoted(written)}.`,
  negativeWeight: '--weight kann nicht negativ sein.',
  idleOption: (option, cause) => `${option} bewirkt mit ${cause} nichts.`,
  outputIsSource: (path) => `${path} ist die gelesene Datei und blieb unverändert. Wählen Sie einen anderen Namen.`,
};
