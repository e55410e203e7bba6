import type { previews as english } from '../en/previews.ts';
import { formatBytes } from '../wording.ts';

export const previews: typeof english = {
  noPreview: (name, reason) => `Keine Vorschau von ${name}, stattdessen eine Karte. ${reason}`,
  moreWarnings: (count) => `Weitere Warnungen: ${count}.`,
  cardDetail: (files, bytes) => (files === 1 ? formatBytes(bytes) : `${files} Dateien · ${formatBytes(bytes)}`),
  noSuchPreviewFile: (name) =>
    `Die Vorschaudatei ${name} gehört nicht zu den Dateien des Assets. Nennen Sie eine davon mit --preview-file.`,
  difference: (share) =>
    share === 0
      ? 'Kein sichtbarer Unterschied'
      : `Unterschied: ${Math.max(0.1, 100 * share)
          .toFixed(1)
          .replace('.', ',')} % des Bildes`,
  missingFrames: (pattern, gaps) => `In ${pattern} fehlen Frames: ${gaps}.`,
  notText: 'Die Datei ist kein Text.',

  blenderTooSlow: (seconds) => `Blender wurde nicht binnen ${seconds} s fertig.`,
  thumbnailInstead: (name, reason) => `Die Vorschau von ${name} ist das darin gespeicherte Vorschaubild. ${reason}`,
  missingLibrary: (written, from) =>
    `Die Bibliothek ${written}, verknüpft von ${from}, fehlt in den Dateien des Assets.`,

  crashed: (cause) => `Der Renderer ist abgestürzt (${cause}).`,
  tookTooLong: (seconds) => `Das Rendern überschritt das Zeitlimit von ${seconds} s. SQ_RENDER_SECONDS erhöht es.`,
  tooMuchMemory: (megabytes) =>
    `Das Rendern überschritt das Speicherlimit von ${megabytes} MB. SQ_RENDER_MEGABYTES erhöht es.`,
  interrupted: 'Das Rendern wurde abgebrochen.',
  badLimit: (name, value) => `${name} muss eine Zahl über 0 sein, nicht „${value}“.`,
};
