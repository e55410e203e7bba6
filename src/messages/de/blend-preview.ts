import type { blendPreview as english } from '../en/blend-preview.ts';

const MOST_NAMED = 3;

function some(names: readonly string[]): string {
  const named = names.slice(0, MOST_NAMED).map((name) => `„${name}“`);
  return names.length > MOST_NAMED ? `${named.join(', ')} und ${names.length - MOST_NAMED} weiteren` : named.join(', ');
}

export const blendPreview: typeof english = {
  shapeNotShown: (path, feature, objects) => `Die Vorschau von ${path} zeigt „${feature}“ an ${some(objects)} nicht.`,
  nodeNotShown: (path, feature, materials) =>
    `Die Vorschau von ${path} zeigt „${feature}“ im Material ${some(materials)} nicht.`,
  features: {
    thirdUvMap: 'eine dritte UV-Map',
    secondColors: 'ein zweites Farbattribut',
    oldNodes: 'Nodes von Blender Internal oder aus der Zeit vor 2.67',
    noSurface: 'Nodes, die zu keiner Oberfläche führen',
  },
  missingColors: (path, material, name) =>
    `Das Material „${material}“ in ${path} liest das Farbattribut „${name}“ an einem Mesh, das es nicht hat, und zeigt stattdessen Weiß.`,
  noBlender: 'Dazu ist Blender nötig, das nicht gefunden wurde. Installieren Sie es, oder nennen Sie es in SQ_BLENDER.',
  blenderFailed: (program, cause) => `Dazu ist Blender nötig, und ${program} ist gescheitert (${cause}).`,
  blenderTooOld: (installed, saved) => `Dazu ist Blender ${saved} nötig; installiert ist ${installed}.`,
  notInLibrary: (name, library) =>
    `„${name}“ ist aus ${library} verknüpft, dort aber nicht mehr enthalten, und fehlt daher in der Vorschau.`,
  brokenMesh: (path, name) =>
    `${path} ist beschädigt: Das Mesh „${name}“ verweist auf Punkte oder Ecken, die es nicht hat.`,
  fewerLevels: (path) =>
    `${path} wird mit weniger Unterteilungsstufen gezeigt als verlangt, da sie in einer Vorschau nicht zu sehen wären.`,
  curveTooFine: (name, most) =>
    `Die Kurve „${name}“ hat mehr als ${most.toLocaleString('de')} Punkte; das ist die Grenze für eine Vorschau.`,
  materialTooLarge: (name, nodes, depth) =>
    `Das Material „${name}“ hat mehr als ${nodes.toLocaleString('de')} Nodes oder eine Kette von mehr als ${depth} und wird daher in seiner Viewport-Farbe gezeigt.`,
  builtInFont: (path) => `${path} enthält Text in Blenders eigener Schrift, den die Vorschau in einer ähnlichen zeigt.`,
  otherFont: (path, written) =>
    `${path} enthält Text in der Schrift ${written}, die nicht im Asset liegt oder nicht lesbar ist; die Vorschau nimmt eine andere.`,
  notAStill: (path, name) =>
    `${path} bezieht eine Textur aus „${name}“, einem Film oder Renderergebnis, das die Vorschau nicht zeigt.`,
};
