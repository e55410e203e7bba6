import type { server as english } from '../en/server.ts';
import { counted, formatBytes, quoted } from '../wording.ts';

export const server: typeof english = {
  serve: {
    help: {
      summary: 'Die Bibliothek im Browser ansehen und für andere bereitstellen',
      usage: '[--port N] [--host ADDRESS] [--open]',
      details: 'Ohne --host kann sich nur dieser Rechner verbinden. Alle anderen brauchen ein Token: siehe sq token.',
      options: {
        port: 'Der Port; 0 nimmt irgendeinen freien (Vorgabe: der erste freie ab 4747)',
        host: 'Die Adresse, auf der gelauscht wird; 0.0.0.0 steht für alle (Vorgabe: 127.0.0.1)',
        open: 'Die Bibliothek im Browser öffnen',
        url: 'Weitere Adressen dieses Servers, etwa die eines Proxys; dann sind Tokens nötig',
        'require-token': 'Auch auf diesem Rechner ein Token verlangen',
        'read-only': 'Jede Änderung ablehnen',
        cert: 'HTTPS mit diesem PEM-Zertifikat anbieten',
        key: 'Der private Schlüssel des Zertifikats',
        'max-upload': 'Die Höchstgröße eines Uploads (Vorgabe: 50000)',
        rate: 'Höchstzahl der Anfragen pro Sekunde je Token und Adresse (Vorgabe: 500)',
      },
      examples: [
        'sq serve --open',
        'sq serve --host 0.0.0.0 --cert studio.pem --key studio.key',
        'sq serve --url https://assets.example.com',
      ],
    },
    serving: (url) => `Die Bibliothek ist unter ${url} erreichbar (Strg-C beendet)`,
    noTokens: 'Noch kann sich niemand anmelden. Ein Token erzeugt: sq token create NAME --write',
    unencrypted:
      'Tokens und Dateien gehen unverschlüsselt durchs Netz. Geben Sie --cert und --key an, oder nutzen Sie einen Proxy mit TLS.',
    noBrowser: (url) => `Es ließ sich kein Browser starten. Öffnen Sie ${url} selbst.`,
  },
  token: {
    help: {
      summary: 'Tokens für sq serve erzeugen, auflisten und widerrufen',
      usage: '[list | create NAME [--role ROLLE] [--only URI...] [--days N] | revoke NAME]',
      options: {
        scope: 'read ist die Rolle view, write die Rolle admin',
        write: 'Dasselbe wie --scope write',
        role: 'view; comment; publish, die auch bearbeitet und pinnt; admin, die auch freigibt, teilt und entsperrt (Vorgabe: view)',
        only: 'Auf diese Repositorys und Kategorien beschränken',
        days: 'Das Token nach so vielen Tagen verfallen lassen',
      },
      examples: [
        'sq token create ana --role publish',
        'sq token create client --role comment --only studio:/show/alpha --days 14',
        'sq token revoke ana',
      ],
    },
    created: (name, scope) =>
      `Token ${quoted(name)} (${scope}) erzeugt. Kopieren Sie es jetzt: Gespeichert wird nur sein Hash.`,
    revoked: (name) => `Token ${quoted(name)} widerrufen.`,
    none: 'Es gibt keine Tokens. Eines erzeugt: sq token create NAME',
    expires: (time) => `verfällt ${time}`,
    expired: (time) => `verfallen ${time}`,
    unknownAction: (action) => `${quoted(action)} ist weder create noch list noch revoke.`,
  },
  outOfRange: (flag, least, most) => `${flag} muss zwischen ${least} und ${most} liegen.`,
  tokenNameTaken: (name) =>
    `Es gibt schon ein Token namens ${quoted(name)}. Widerrufen Sie es, oder wählen Sie einen anderen Namen.`,
  tokenUnknown: (name) => `Es gibt kein Token namens ${quoted(name)}. sq token list zeigt alle.`,
  badUrl: (url) => `${quoted(url)} ist keine Adresse wie https://assets.example.com, ohne Pfad.`,
  badCertificate: (cert, key, cause) => `${cert} und ${key} taugen nicht als Zertifikat und Schlüssel: ${cause}`,
  portTaken: (port) => `Port ${port} ist belegt. Wählen Sie mit --port einen anderen.`,
  cannotListen: (host, port, cause) => `Auf ${host}, Port ${port} kann nicht gelauscht werden: ${cause}`,
  hostUnknown: (host) =>
    `Dieser Server hört nicht auf den Namen ${quoted(host)}. Soll er es, starten Sie ihn mit --url und dieser Adresse.`,
  originUnknown:
    'Andere Webseiten dürfen diesen Server nicht benutzen. Hinter einem Proxy starten Sie ihn mit --url und seiner öffentlichen Adresse.',
  needsToken: 'Dieser Server verlangt ein Token. Wer ihn betreibt, erzeugt eines mit: sq token create NAME',
  wrongToken: 'Dieses Token ist unbekannt, widerrufen oder verfallen.',
  readOnly: 'Dieser Server wurde mit --read-only gestartet.',
  tooManyRequests: (seconds) =>
    `Zu viele Anfragen. Versuchen Sie es in ${counted(seconds, 'Sekunde', 'Sekunden')} erneut.`,
  tooLarge: (bytes) => `Das ist mehr als die ${formatBytes(bytes)}, die der Server annimmt.`,
  needsBytes: 'Senden Sie den Inhalt als application/octet-stream.',
  badRequest: (cause) => `Die Anfrage ist fehlerhaft: ${cause}`,
  routeUnknown: (method, path) => `${method} ${path} gibt es nicht. /api/v1/openapi.json nennt alle Routen.`,
  unexpected: 'Der Server ist unerwartet gescheitert. Näheres steht in seiner Ausgabe.',
  fileUnknown: (path, uri) => `${uri} hat keine Datei ${quoted(path)}.`,
  zipLeftOut: (version) =>
    `Dieses Zip enthält ${version} so, wie es veröffentlicht wurde. Die folgenden Dateien wurden danach von Hand im Ordner der Version abgelegt; ihr Inhalt fehlt im Zip. Veröffentlichen Sie sie, damit sie erhalten bleiben.`,
  zipSizeChanged: (path) => `${quoted(path)} hat nicht mehr die Größe wie beim Speichern. Bitte sq verify ausführen.`,
  fileOutside: (path) =>
    `${quoted(path)} verweist auf eine Datei außerhalb des Repositorys, die der Server nie liest. Veröffentlichen Sie eine Kopie.`,
  notesChanged: 'Jemand anderes hat diese Notizen inzwischen geändert. Nichts wurde gespeichert.',
  badRange: 'Dieser Bereich liegt außerhalb der Datei.',
  uploadUnknown: 'Diesen Upload gibt es nicht. Vielleicht ist er verfallen: Beginnen Sie ihn neu.',
  uploadBusy: 'Dieser Upload wird gerade veröffentlicht, oder es treffen noch Dateien ein.',
  uploadEmpty: 'Es wurde keine Datei hochgeladen.',
  tooManyUploads: (most) =>
    `Es sind schon ${most} Uploads offen. Schließen Sie erst einen ab, oder brechen Sie ihn ab.`,
  tooManyFiles: (most) => `Ein Upload darf bis zu ${most} Dateien enthalten.`,
  badUploadPath: (path) => `${quoted(path)} kann nicht der Pfad einer Datei in diesem Upload sein.`,
  carriesLinks: (uri) =>
    `Die neueste Version von ${uri} verweist auf Dateien außerhalb des Repositorys. Laden Sie alle Dateien hoch, und ersetzen Sie die bisherigen.`,
  tooManyListeners: 'Zu viele Seiten warten auf Änderungen.',
};
