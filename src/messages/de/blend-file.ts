import type { blendFile as english } from '../en/blend-file.ts';

const LIMITED = {
  bytes: 'Bytes nach dem Entpacken',
  skimmedBytes: 'Bytes an Pfaden und Beschreibungen',
  unpackedBytes: 'Bytes nach dem Entpacken',
  blocks: 'Blöcke',
  dataBlocks: 'Datenblöcke',
  paths: 'Pfade',
  windowBytes: 'Bytes im Kompressionsfenster',
};

export const blendFile: typeof english = {
  notBlend: (path) => `${path} ist keine Blender-Datei. Prüfen Sie, ob die Endung stimmt.`,
  newerForm: (path) => `${path} stammt aus einem Blender, das für dieses sq zu neu ist. Aktualisieren Sie sq.`,
  damaged: (path) =>
    `${path} ist beschädigt. Kopieren oder speichern Sie die Datei erneut, oder versuchen Sie die .blend1-Datei, die Blender daneben ablegt.`,
  pathTooLong: (path, bytes) =>
    `Blender hat dort Platz für ${bytes} Bytes, und ${path} ist länger. Wählen Sie einen kürzeren Ordner oder Namen.`,
  pastLimit: (path, limit, most) =>
    `${path} hat mehr als ${most.toLocaleString('de')} ${LIMITED[limit]}; das ist die Grenze für eine Blender-Datei.`,
};
