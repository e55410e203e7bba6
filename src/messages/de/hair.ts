import type { hair as english } from '../en/hair.ts';
import { counted, quoted } from '../wording.ts';

export const hair: typeof english = {
  noPassiveFollicles: 'hier ist jeder Follikel dynamisch, also lässt sich keiner auslassen. Nehmen Sie "all".',
  tooMuchHair: (points, most) =>
    `diese Haare hätten ${points} Punkte, die Grenze liegt bei ${most}. Senken Sie "follicles", "hairsPerClump", "segments" oder "subSegments".`,
  needsUvs: (name) => `${quoted(name)} hat keine UVs.`,
  atLine: (path, line, problem) => `${path}, Zeile ${line}: ${problem}`,
  tubeStrokes:
    'eine pfxHair-Datei beginnt mit der Zahl der Punkte ihres ersten Haars. Striche von Röhrenpinseln haben solche Zeilen nicht und lassen sich nicht lesen.',
  countExpected: 'hier sollte allein die Zahl der Punkte des nächsten Haars stehen.',
  pointExpected: (columns) =>
    `hier sollte ein Punkt stehen: ${columns} Zahlen mit Dezimalpunkt, für Position, Normale, Breite, Farbe und Stelle im Haar.`,
  endsInHair: (count, found) => `die Datei endet nach ${found} von ${count} Punkten eines Haars.`,
  negativeWidth: 'eine Breite kann nicht negativ sein.',
  tooManyPoints: (most) => `es sind mehr als ${most} Punkte.`,
  noStrokes: (path) => `${path} enthält keine Haare.`,
  strokesWritten: (frames) => `Haare von ${counted(frames, 'Bild', 'Bildern')} geschrieben`,
  noHairToWrite: (output) => `Es gibt keine Haare, die sich in ${output} schreiben ließen.`,
  notForStrokes: (option) => `${option} gilt für Bilder und bewirkt bei einer Strichdatei nichts.`,
};
