import type { access as english } from '../en/access.ts';
import { quoted } from '../wording.ts';

export const access: typeof english = {
  share: {
    help: {
      summary: 'Einen Link erzeugen, der ein Asset oder eine Version eine Zeit lang zeigt',
      usage: 'URI[@VERSION] [--days N] [--downloads] [--comments] [--for NAME] [--url URL]',
      details:
        'Führen Sie es unter dem Konto aus, das sq serve betreibt. sq token list zeigt die Links, sq token revoke beendet einen.',
      options: {
        uri: 'Das Asset. Mit @3 oder @previs nur diese Version',
        days: 'Wie lange der Link gilt (Vorgabe: 7)',
        downloads: 'Der Gast darf die Dateien herunterladen',
        comments: 'Der Gast darf alle Kommentare lesen, selbst kommentieren und Änderungen erbitten',
        for: 'Der Name an den Kommentaren des Gasts (Vorgabe: guest)',
        url: 'Die Adresse des Servers, mit der der Link ausgegeben wird',
      },
      examples: [
        'sq share kiste@3 --comments --for Acme --url https://assets.example.com',
        'sq share kiste --downloads --days 2',
      ],
    },
    created: (what, until, name) =>
      `Dieser Link zeigt ${what} bis ${until}. Kopieren Sie ihn jetzt: Gespeichert wird nur sein Hash. Er endet mit: sq token revoke ${name}`,
    assumedAddress:
      'Erreichen Gäste den Server unter einer anderen Adresse, setzen Sie diese vor /share, oder geben Sie --url an.',
    listed: (what, guest, downloads) => `${what} für ${guest}, ${downloads ? 'mit' : 'ohne'} Downloads`,
  },
  roleOrScope: 'Geben Sie entweder --role an, oder --scope oder --write.',
  onlyCategories: (uri) =>
    `--only nimmt Repositorys und Kategorien, und ${uri} ist ein Asset. Ein einzelnes Asset teilt: sq share`,
  linkUnknown: (name, uri) => `${uri} hat keinen Link namens ${quoted(name)}.`,
  notWithLink: 'Dieser Link erlaubt das nicht.',
  oneVersionOnly: 'Dieser Link teilt eine einzelne Version, die sich nicht klonen lässt.',
  outsideLimits: (uri) => `${uri} liegt in keiner Kategorie, die dieses Token erreicht.`,
  needsRole: (needed, held) =>
    `Dafür ist die Rolle ${needed} nötig, dieses Token hat die Rolle ${held}. Wer den Server betreibt, erzeugt ein anderes mit: sq token create NAME --role ${needed}`,
  needsWholeLibrary: 'Das betrifft die ganze Bibliothek, und dieses Token erreicht nur einen Teil davon.',
  pinNeedsAdmin: (pin, uri) =>
    `Der Pin ${pin} von ${uri} ist gesperrt. Nur ein Token mit der Rolle admin kann ihn entsperren, versetzen oder löschen.`,
  noDownloads: 'Dies wurde ohne Downloads geteilt.',
};
