import type { models as english } from '../en/models.ts';

const LIMITED = {
  triangles: 'Dreiecke',
  points: 'Punkte',
  instances: 'Objekte',
  corners: 'Ecken in einem Polygon',
  bytes: 'Bytes an Daten',
  cadBytes: 'Bytes an CAD-Daten',
  drawingPoints: 'Ecken',
  archiveEntries: 'Dateien in einem Archiv',
  nesting: 'Verschachtelungsebenen',
  referenceDepth: 'Referenzebenen',
};

export const models: typeof english = {
  pastLimit: (path, limit, most) =>
    `${path} hat mehr als ${most.toLocaleString('de')} ${LIMITED[limit]}; das ist die Grenze für eine Vorschau.`,
  truncated: (path) => `${path} ist abgeschnitten: Die Datei endet zu früh. Kopieren oder exportieren Sie sie erneut.`,
  wrongFormat: (path, format) => `${path} liegt nicht im Format ${format} vor. Prüfen Sie, ob die Dateiendung stimmt.`,
  unclosedElement: (path, name) => `${path} ist beschädigt: Das Element <${name}> wird nicht geschlossen.`,
  unknownEncoding: (path, label) =>
    `${path} nennt die unbekannte Kodierung "${label}". Speichern Sie die Datei als UTF-8.`,
  damagedArchive: (path) => `${path} ist ein beschädigtes Archiv. Kopieren oder exportieren Sie es erneut.`,
  unreadableArchive: (path) =>
    `${path} ist verschlüsselt oder nicht mit Deflate gepackt. Exportieren Sie die Datei als gewöhnliches Archiv.`,
  unknownFormat: (path, extensions) =>
    `${path} ist keine Modelldatei, die gezeigt werden kann. Möglich sind: ${extensions.join(', ')}.`,
  emptyFile: (path) => `${path} ist leer. Kopieren oder exportieren Sie die Datei erneut.`,
  damaged: (path, detail) => `${path} ist beschädigt (${detail}). Exportieren Sie die Datei erneut.`,
  unreadVersion: (path, version) =>
    `${path} ist ${version}; diese Version kann nicht gelesen werden. Exportieren Sie die Datei in einer aktuellen.`,
  nothingToShow: (path) => `${path} enthält keine sichtbaren Flächen oder Punkte.`,
  brokenPrimitives: (path, count) =>
    `${path} hat Dreiecke oder Punkte mit fehlenden oder ungültigen Koordinaten: ${count} in der Vorschau ausgelassen.`,
  notDrawn: (path, feature) => `${path} verwendet "${feature}", was die Vorschau nicht zeigt.`,
  cycle: (path, name) => `${path} ist beschädigt: "${name}" enthält sich selbst.`,
  missingMember: (path, member) => `${path} ist beschädigt: Die Datei verweist auf ${member}, enthält es aber nicht.`,
  missingBuffer: (path, written) =>
    `Die Geometrie von ${path} liegt in ${written}, das im Asset fehlt. Veröffentlichen Sie beide zusammen.`,
  overrunBuffer: (path) => `${path} ist beschädigt: Ein Accessor reicht über das Ende seiner Buffer-View hinaus.`,
  unreadableTexture: (name, cause) => `Die Textur ${name} wird ausgelassen: ${cause}`,
  noVertices: (path) => `${path} liegt nicht im Format OBJ vor oder ist abgeschnitten: Die Datei hat keine Eckpunkte.`,
  noFaces: (path) =>
    `${path} hat Eckpunkte, aber keine Flächen, und wird daher als Punktwolke gezeigt. Die Datei ist vielleicht abgeschnitten.`,
  incompleteLine: (path, line) => `${path} ist beschädigt: In Zeile ${line} fehlt eine Zahl.`,
  missingLibrary: (path, written) =>
    `${path} bezieht Materialien aus ${written}, das im Asset fehlt; sie werden grau gezeigt.`,
  missingMaterial: (path, name) => `${path} verwendet das nicht definierte Material "${name}"; es wird grau gezeigt.`,
  notStl: (path) =>
    `${path} ist abgeschnitten oder liegt nicht im Format STL vor: Die Länge passt nicht zur Zahl der Dreiecke.`,
  unreadableLine: (path, line) => `${path} ist beschädigt: Zeile ${line} ist unverständlich.`,
  unreadableByte: (path, offset) => `${path} ist nahe Byte ${offset} beschädigt. Exportieren Sie die Datei erneut.`,
  negativeLength: (path) =>
    `${path} ist beschädigt: Eine Liste hat keine gültige Länge. Exportieren Sie die Datei erneut.`,
  missingPart: (path, reference) =>
    `${path} verweist auf ${reference}, enthält es aber nicht; dieser Teil wird ausgelassen.`,
};
