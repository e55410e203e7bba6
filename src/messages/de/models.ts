import type { models as english } from '../en/models.ts';

const LIMITED = {
  triangles: 'Dreiecke',
  points: 'Punkte',
  instances: 'Objekte',
  corners: 'Ecken in einem Polygon',
  bytes: 'Bytes an Daten',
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
};
