import type { ies as english } from '../en/ies.ts';

export const ies: typeof english = {
  noTilt: (path) => `${path} ist keine photometrische IES-Datei: Die TILT-Zeile fehlt.`,
  endsEarly: (path) => `${path} endet vor dem Ende der Lichtstärketabelle. Bitte erneut exportieren oder kopieren.`,
  notANumber: (path, line, word) => `${path}, Zeile ${line}: „${word}“ ist keine Zahl.`,
  badCount: (path, count, limit) =>
    `${path} nennt ${count} als Anzahl der Winkel; erlaubt sind ganze Zahlen von 1 bis ${limit}.`,
  badType: (path, type) => `${path} hat den photometrischen Typ ${type}; es gibt nur 1 (C), 2 (B) und 3 (A).`,
  badAngles: (path) => `${path} enthält Winkel in falscher Reihenfolge oder außerhalb des Bereichs.`,
  dark: (path) => `${path} strahlt in keine Richtung Licht ab.`,
};
