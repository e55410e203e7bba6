import type { viewing as english } from '../en/viewing.ts';
import { counted, formatBytes, quoted } from '../wording.ts';

const some = (names: readonly string[]): string =>
  names.slice(0, 5).map(quoted).join(', ') + (names.length > 5 ? ` und ${names.length - 5} weitere` : '');

export const viewing: typeof english = {
  exportHelp: {
    summary: 'Ein Modell, eine Szene oder ein Material als eine .glb-Datei schreiben',
    usage: 'DATEI|URI -o AUS.glb',
    details: `Sie enthält die Meshes, Materialien, Skins und Animationen von allem, was eine Vorschau räumlich zeigt.
Prozedurale und gekachelte Texturen werden gebacken. Kameras und Lichter bleiben weg.`,
    options: {
      output: 'Die Datei, die geschrieben wird',
      uri: 'Das Asset, das auch als Wort angegeben werden kann',
      file: 'Welche Datei eines Ordners oder Assets exportiert wird',
      up: 'x, y, z, -x, -y oder -z; Standard: die Achse des Modells',
      'texture-size': 'Die längste Seite einer Textur, von 64 bis 4096; Standard 4096',
      compact: 'Große deckende Texturen als JPEG speichern',
      force: 'Eine vorhandene Datei ersetzen',
    },
    examples: ['sq export kiste@previs -o kiste.glb', 'sq export held.fbx -o held.glb --texture-size 1024 --compact'],
  },
  exported: (path, bytes, clips) =>
    `${path} geschrieben (${formatBytes(bytes)}${clips > 0 ? `, ${counted(clips, 'Animation', 'Animationen')}` : ''})`,
  notGlb: (path) => `Ein Export ist binäres glTF, sein Name muss also auf .glb enden: ${path}`,
  badTextureSize: (sizes) => `--texture-size ist eines von ${sizes.join(', ')}.`,
  exportTaken: (path) => `${path} gibt es schon. Einen anderen Namen wählen oder mit --force ersetzen.`,
  exportTooLarge: (megabytes) =>
    `Der Export wäre größer als ${megabytes} MiB. --texture-size 1024 oder --compact hilft.`,
  notAModel: (name) => `${name} ist weder Modell noch Szene noch Material, also gibt es nichts zu exportieren.`,
  unnamedClip: (number) => `Animation ${number}`,
  clipsLeftOut: (names) =>
    `Animationen, die zu groß sind oder in denen Objekte kommen und gehen, bleiben weg: ${some(names)}.`,
  bumpsLeftOut: (names) => `glTF kann die prozeduralen Unebenheiten von ${some(names)} nicht aufnehmen.`,
  oneFrameExported: 'Von einer bewegten Szenendatei wird nur ein Bild exportiert.',
  postersInstead: (cause) =>
    `Die Versionen ließen sich nicht mit einer Kamera zeichnen. Verglichen werden ihre Poster, jedes mit eigenem Ausschnitt. ${cause}`,
  notModels: 'Nur Versionen von Modellen und Szenen werden mit einer Kamera verglichen.',
  usesBeyondLimits: 'Diese Version nutzt Assets, die nicht freigegeben sind. Daher gibt es nur ihren Turntable.',
  tooManyWaiting: 'Der Server ist mit anderen Bildern beschäftigt. Bitte gleich noch einmal versuchen.',
};
