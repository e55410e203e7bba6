import type { ies as english } from '../en/ies.ts';

export const ies: typeof english = {
  iesNoTilt: (path) => `${path} ist keine photometrische IES-Datei: Die TILT-Zeile fehlt.`,
  iesEndsEarly: (path) => `${path} endet vor dem Ende der Lichtstärketabelle. Bitte erneut exportieren oder kopieren.`,
  iesNotANumber: (path, line, word) => `${path}, Zeile ${line}: „${word}“ ist keine Zahl.`,
  iesBadCount: (path, count, limit) =>
    `${path} nennt ${count} als Anzahl der Winkel; erlaubt sind ganze Zahlen von 1 bis ${limit}.`,
  iesBadType: (path, type) => `${path} hat den photometrischen Typ ${type}; es gibt nur 1 (C), 2 (B) und 3 (A).`,
  iesBadAngles: (path) => `${path} enthält Winkel in falscher Reihenfolge oder außerhalb des Bereichs.`,
  iesDark: (path) => `${path} strahlt in keine Richtung Licht ab.`,
};
