import type { motion as english } from '../en/motion.ts';
import { quoted } from '../wording.ts';

export const motion: typeof english = {
  needs: (field) => `dazu gehört auch ${quoted(field)}.`,
  noDirection: 'eine Richtung kann nicht 0, 0, 0 sein.',
  tooLong: (frame, start, most) =>
    `Bild ${frame} liegt mehr als ${most} Bilder nach dem Beginn dieser Simulation bei Bild ${start}. Beginnen Sie später, oder rendern Sie frühere Bilder.`,
  unstable: (frame) =>
    `die Simulation wurde bei Bild ${frame} instabil. Schwächen Sie die Kräfte ab, geben Sie mehr Masse, oder erhöhen Sie "substeps" in "dynamics".`,
  tooManyVertices: (most) => `das Objekt hat mehr als ${most} Eckpunkte. Nehmen Sie ein gröberes.`,
  tooManyParticles: (most) =>
    `mehr als ${most} Partikel wären zugleich am Leben. Senken Sie die Rate, die Lebensdauer oder die Zahl der Kinder.`,
  tooManyTubes: (most) =>
    `mehr als ${most} Röhrenstücke wären zu zeichnen. Senken Sie die Rate, oder zeichnen Sie sie als "thinGas" mit "streak".`,
  tooManyBodies: (most) => `es gibt mehr als ${most} aktive Körper.`,
  noSurface: (name) => `${quoted(name)} hat zu Beginn der Simulation keine Oberfläche.`,
  simulatedTwice: (name) => `${quoted(name)} wird schon von einem anderen festen oder weichen Körper bewegt.`,
  meshChanges: (name) =>
    `die Zahl der Eckpunkte von ${quoted(name)} ändert sich mit der Zeit. Geben Sie feste "segments" an.`,
  nothingSimulated: 'hier wird nichts simuliert. Ergänzen Sie "particles", "hair", "bodies" oder "softBodies".',
  noEmitter: 'Partikel brauchen ein "object" oder ein "light", von dem sie ausgehen.',
  leastAboveMost: (least, low, most, high) => `${least} ist ${low} und liegt damit über ${most}, ${high}.`,
  notClosed: (name) => `${quoted(name)} ist keine geschlossene Fläche und hat daher kein Volumen.`,
  uncut:
    'Dieses Objekt hat nur an den Ecken Punkte und kann sich nicht biegen. Geben Sie ihm etwa "segments": [24, 24].',
  pinsNothing:
    'in diesem Quader liegt kein Eckpunkt. Seine Ecken gelten im Raum des Objekts, vor dessen Transformation.',
  noPixelWarp: 'ein Warp bewegt nur Eckpunkte. Nehmen Sie "triangle", und geben Sie dem Objekt mehr "segments".',
};
