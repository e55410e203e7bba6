import type { access as english } from '../en/access.ts';

export const access: typeof english = {
  needsRole: (needed, held) =>
    `Dafür ist die Rolle ${needed} nötig, dieses Token hat die Rolle ${held}. Wer den Server betreibt, erzeugt ein anderes mit: sq token create NAME --role ${needed}`,
  needsWholeLibrary: 'Das betrifft die ganze Bibliothek, und dieses Token erreicht nur einen Teil davon.',
  pinNeedsAdmin: (pin, uri) =>
    `Der Pin ${pin} von ${uri} ist gesperrt. Nur ein Token mit der Rolle admin kann ihn entsperren, versetzen oder löschen.`,
  noDownloads: 'Dies wurde ohne Downloads geteilt.',
};
