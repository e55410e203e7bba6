import type { storage as english } from '../en/storage.ts';
import { formatTime, quoted } from '../wording.ts';
import { didYouMean } from './did-you-mean.ts';
import { named } from './named.ts';

const WINDOWS_RULES =
  'Vermeiden Sie < > : " \\ | ? * in Namen, Punkt oder Leerzeichen am Ende und Gerätenamen wie AUX, CON und NUL.';

const names = (paths: string[]): string => `${paths.length === 1 ? 'den' : 'die'} Namen ${named(paths)}`;

export const storage: typeof english = {
  configMissing: (path) => `Unter ${quoted(path)} liegt keine Konfigurationsdatei. Prüfen Sie -c und SQUIRREL_CONFIG.`,
  badSetting: (place, key, value) => `${place}: ${quoted(value)} ist kein gültiger Wert für ${key}.`,
  nameHolds: (name, character) => `Der Name ${quoted(name)} enthält ${quoted(character)}. Wählen Sie einen anderen.`,
  nameEdges: (name) =>
    `Der Name ${quoted(name)} ist nicht möglich: Ein Name darf nicht leer sein, nicht mit einem Punkt beginnen und kein Leerzeichen am Rand haben.`,
  nameTooLong: (name, limit) => `Der Name ${quoted(name)} ist länger als ${limit} Bytes.`,
  badUri: (uri) => `${quoted(uri)} ist keine Asset-URI. Schreiben Sie repo:/kategorie#name, bei Bedarf mit @version.`,
  badKeyword: (keyword) => `Das Schlagwort ${quoted(keyword)} ist leer oder enthält ein Steuerzeichen.`,
  badMetadata: (pair) => `${quoted(pair)} ist keine Metadatenangabe. Schreiben Sie schlüssel=wert, in einer Zeile.`,
  newerFormat: (path, found, known) =>
    `${quoted(path)} hat Format ${found}, dieses sq liest bis Format ${known}. Installieren Sie ein neueres sq.`,
  recordDamaged: (path) => `${quoted(path)} ist beschädigt. Führen Sie sq repair aus oder nehmen Sie eine Sicherung.`,

  noRepository: 'Es gibt noch kein Repository. sq publish legt eines an, ebenso sq make-repo oder sq add-repo.',
  notARepository: (path) => `${quoted(path)} ist kein Repository. sq make-repo macht eines daraus.`,
  nestedRepository: (inner, outer) =>
    `${quoted(inner)} liegt in ${quoted(outer)}, und ein Repository darf kein anderes enthalten. Wählen Sie einen anderen Ordner.`,
  badRepositoryPath: (path) =>
    `${quoted(path)} enthält ein Steuerzeichen oder endet auf ein Leerzeichen. Bitte umbenennen.`,
  repositoryUnknown: (name, suggestion) =>
    `Kein Repository heißt ${quoted(name)}.${didYouMean(suggestion)} sq list-repos zeigt alle.`,
  repositoryGone: (name, root) =>
    `Das Repository ${name} liegt nicht unter ${quoted(root)}. Binden Sie das Laufwerk ein oder melden Sie es mit sq remove-repo ab.`,
  repositoryNameTaken: (name, root) =>
    `Der Name ${name} gehört dem Repository unter ${quoted(root)}. Wählen Sie mit --name einen anderen.`,

  assetUnknown: (uri, suggestion) =>
    `Es gibt kein Asset ${quoted(uri)}.${didYouMean(suggestion) || ' sq list-assets zeigt die vorhandenen.'}`,
  assetAmbiguous: (name, uris) =>
    `Mehrere Assets heißen ${quoted(name)}. Geben Sie eine dieser URIs an:\n${uris.map((uri) => `  ${uri}`).join('\n')}`,
  noAssetHere: 'Aus diesem Ordner wurde nichts veröffentlicht, und er liegt in keinem Asset. Geben Sie eine URI an.',
  notAFreePlace: (uri, folder) =>
    `${uri} kann kein Asset werden: ${quoted(folder)} ist im Weg. Wählen Sie einen anderen Namen oder eine andere Kategorie.`,
  tooDeep: (limit) => `Kategorien dürfen höchstens ${limit} Ebenen tief liegen.`,
  versionUnknown: (uri, version, latest) =>
    `${uri} hat keine Version ${version}.${latest ? ` Die neueste ist ${latest}; sq show listet alle.` : ''}`,
  twoVersions: (inUri, given) => `Die URI nennt @${inUri}, -v nennt ${given}. Geben Sie nur eines an.`,
  noVersions: (uri) => `${uri} hat keine Versionsordner. Führen Sie sq repair aus.`,
  claimed: (uri, claim) =>
    `${uri} ist seit ${formatTime(claim.time)} von ${claim.user} gesperrt${claim.note ? ` (${claim.note})` : ''}. ` +
    'Bitten Sie um sq unlock oder führen Sie sq unlock --force aus.',

  pinReserved: (pin) => `${pin} kann kein Pin sein: Der Name gleicht einer Version oder einem Eintrag des Assets.`,
  pinCollides: (pin, folder) => `${pin} kann kein Pin sein: In ${quoted(folder)} heißt schon etwas so.`,
  pinLocked: (pin, uri, version) =>
    `Der Pin ${pin} von ${uri} ist auf Version ${version} gesperrt. sq unlock-pin hebt die Sperre auf.`,
  pinUnknown: (pin, uri, pins, suggestion) =>
    `${uri} hat keinen Pin ${quoted(pin)}.${didYouMean(suggestion) || ` Vorhanden: ${pins.join(', ')}.`}`,
  latestIsAutomatic: 'LATEST ist gesperrt und folgt immer der neuesten Version. Nehmen Sie einen anderen Pin.',

  sourceMissing: (path) => `Unter ${quoted(path)} liegt nichts, was sich veröffentlichen ließe.`,
  sourceEmpty: (paths) => `In ${paths.map(quoted).join(', ')} gibt es keine Dateien zum Veröffentlichen.`,
  sourceNotAFile: (path) => `${quoted(path)} ist weder Datei noch Ordner und lässt sich nicht veröffentlichen.`,
  sourceHoldsRepository: (path, held) =>
    `${quoted(path)} enthält den Repository-Ordner ${quoted(held)}. Wählen Sie einen anderen Ordner.`,
  sourcesCollide: (path, first, second) =>
    `${quoted(first)} und ${quoted(second)} würden beide als ${quoted(path)} gespeichert. Veröffentlichen Sie den Ordner darüber.`,
  sourceChanged: (path) =>
    `${quoted(path)} änderte sich beim Lesen. Veröffentlichen Sie erneut, sobald die Datei gespeichert ist.`,
  nameNotUnicode: (path) =>
    `Der Name von ${quoted(path)} ist kein gültiges UTF-8. Bitte umbenennen und erneut versuchen.`,
  tooManyFiles: (limit) =>
    `Eine Version fasst höchstens ${limit} Dateien und Ordner. Teilen Sie sie auf mehrere Assets auf.`,
  skippedSpecial: (path) => `${quoted(path)} übersprungen: Es ist ein Socket, eine Pipe oder ein Gerät.`,
  skippedBrokenLink: (path) => `${quoted(path)} übersprungen: Der Link führt ins Leere.`,
  skippedLoop: (path) => `${quoted(path)} übersprungen: Der Link führt zu einem übergeordneten Ordner zurück.`,
  differOnlyByCase: (first, second) =>
    `${quoted(first)} und ${quoted(second)} unterscheiden sich nur in der Schreibung. Windows und macOS sehen nur eine Datei.`,
  namesCollide: (first, second) =>
    `Dieser Datenträger hält ${quoted(first)} und ${quoted(second)} für einen Namen und kann nicht beide aufnehmen. Nehmen Sie einen, der sie unterscheidet, oder benennen Sie eine Datei um und veröffentlichen Sie mit -C.`,
  assetsCollide: (uri, path) =>
    `Der Datenträger von ${uri} hält ${quoted(path)} für denselben Namen, doch es sind zwei Assets. Benennen Sie eines mit sq move um.`,
  forbiddenOnWindows: (paths) => `Windows kann ${names(paths)} nicht verwenden. ${WINDOWS_RULES}`,
  namesRefused: (paths) => `Dieser Datenträger erlaubt ${names(paths)} nicht. ${WINDOWS_RULES}`,
  notInFolder: (paths) =>
    `Dieser Datenträger erlaubt ${names(paths)} nicht. Der Inhalt ist gespeichert, fehlt aber im Ordner der Version; sq get liefert ihn auf einen Datenträger, der es erlaubt.`,
  notDelivered: (paths, folder) =>
    `Dieser Datenträger erlaubt ${names(paths)} nicht. Alle anderen Dateien liegen in ${quoted(folder)}. ${WINDOWS_RULES}`,
  manyFiles: (count, limit) => `Diese Veröffentlichung hat ${count} Dateien; file_count_warning steht auf ${limit}.`,
  nameTaken: (uri, sources) =>
    `${uri} gibt es schon, veröffentlicht aus ${sources.length > 0 ? sources.map(quoted).join(', ') : 'einer anderen Quelle'}. ` +
    `Mit -u ${quoted(uri)} fügen Sie eine Version hinzu; mit -u und einem neuen Namen entsteht ein weiteres Asset.`,
  publishToVersion: (uri) =>
    `Veröffentlichen erzeugt immer die nächste Version. Lassen Sie in ${quoted(uri)} den @-Teil weg.`,
  carriedMissing: (path, version) =>
    `${quoted(path)} lässt sich nicht aus Version ${version} übernehmen: Der Inhalt fehlt. Führen Sie sq repair aus, geben Sie die Datei mit an oder nutzen Sie -C.`,
  copyDiffers: (path) =>
    `Die Kopie von ${quoted(path)} weicht beim Zurücklesen ab. Prüfen Sie das Laufwerk des Repositorys.`,
  healed: (path) =>
    `Der gespeicherte Inhalt von ${quoted(path)} war beschädigt oder fehlte und ist wieder vollständig.`,
  linkInPlaceRefused:
    'Dieses Laufwerk kennt keine symbolischen Links, die --link-in-place braucht. Lassen Sie die Option weg.',
  previewFileUnknown: (path) => `Die Vorschaudatei ${quoted(path)} gehört nicht zu den Dateien der Version.`,
  previewNotStored: (cause) => `Die Version ist gespeichert, ihre Vorschau nicht; sq preview holt das nach. ${cause}`,
  afterCommit: (version, cause) =>
    `Version ${version} ist gespeichert, ihre Schlagwörter, Metadaten oder Pins womöglich nicht. ${cause}`,
  ownThumbnails: (uri) =>
    `${uri} hat selbst hinzugefügte Vorschaubilder, die das Rendern nie ersetzt. sq delete-thumbnails entfernt sie.`,
  badPreviewSetting: (place, key, value, allowed) =>
    `${quoted(value)} ist kein gültiger Wert für ${key} der Vorschau${place ? ` (in ${place})` : ''}. Möglich: ${allowed}.`,

  outputTaken: (path) =>
    `${quoted(path)} existiert mit anderem Inhalt. Wählen Sie einen anderen Ordner oder ersetzen Sie mit --force.`,
  outputBlocked: (path) =>
    `${quoted(path)} ist im Weg: Datei und Ordner ersetzen einander nie. Verschieben Sie es oder wählen Sie einen anderen Ordner.`,
  outputInAsset: (path) => `${quoted(path)} liegt in einem veröffentlichten Asset. Wählen Sie einen Ort außerhalb.`,
  outputInRepository: (path) => `${quoted(path)} liegt in einem Repository. Wählen Sie einen Ordner außerhalb.`,
  contentDamaged: (path, uri) => `${quoted(path)} von ${uri} ist beschädigt oder fehlt. Führen Sie sq repair aus.`,
  versionPinned: (uri, version, pins) =>
    `Version ${version} von ${uri} trägt den Pin ${pins.join(', ')}. Verschieben oder löschen Sie ihn zuerst.`,
  versionUsed: (uri, version, users) =>
    `Version ${version} von ${uri} wird von ${users.join(', ')} referenziert und lässt sich nicht löschen.`,
  onlyVersion: (uri) =>
    `Dies ist die einzige Version von ${uri}. Um das Asset endgültig zu entfernen, löschen Sie seinen Ordner.`,
  notInTrash: (uri, trashed) =>
    trashed.length > 0
      ? `Im Papierkorb von ${uri} liegt nur: Version ${trashed.join(', ')}.`
      : `Der Papierkorb von ${uri} ist leer.`,
  leftAlone: (uri, cause) => `${uri} bleibt unverändert. ${cause}`,
  usersOutOfReach: (cause) => `Was im Papierkorb liegt, wird vielleicht anderswo verwendet. ${cause}`,
  storeIsLink: (path) => `${quoted(path)} ist ein Link; andere Assets könnten seinen Inhalt verwenden.`,
  linksLost: (version) =>
    `Version ${version} hat kein Manifest und keine Links mehr; was sie verwendet, ist unbekannt.`,
  madeFirstRepository: (name, root) => `Repository ${name} angelegt: ${root}`,
  notRemembered: (cause) =>
    `Befehle in diesem Ordner brauchen eine URI: Ihre Einstellungen sind nicht beschreibbar. ${cause}`,
  publishRunning: 'Es wird gerade dorthin veröffentlicht.',

  waitingFor: (uri, holder) =>
    `Warte: ${holder ? `${holder.user} auf ${holder.host}` : 'Ein anderer Prozess'} ändert gerade ${uri}.`,
  lockTimeout: (path, holder) =>
    `${holder ? `${holder.user} auf ${holder.host} (Prozess ${holder.pid})` : 'Ein anderer Prozess'} hält noch ${quoted(path)}. Versuchen Sie es danach erneut.`,
  lockLost:
    'Dieser Prozess stand so lange still, dass ein anderer Rechner ihn für beendet hielt. Wiederholen Sie den Befehl.',
  interrupted: 'Abgebrochen. Nichts ist halb fertig zurückgeblieben.',
  diskFull: (path) =>
    `Das Laufwerk ist voll${path ? ` (${quoted(path)})` : ''}. Schaffen Sie Platz, etwa mit sq gc, und versuchen Sie es erneut.`,
  readOnly: (path) =>
    `${quoted(path)} liegt auf einem schreibgeschützten Laufwerk. Binden Sie es beschreibbar ein oder wählen Sie ein anderes Repository.`,
  denied: (path) =>
    `Zugriff auf ${quoted(path)} verweigert. Prüfen Sie Besitzer und Rechte; in einem geteilten Repository brauchen alle dieselbe Gruppe und umask 002.`,
  busy: (path) =>
    `${quoted(path)} wird von einem anderen Programm benutzt. Schließen Sie es dort und versuchen Sie es erneut.`,
  busyOrDenied: (path) =>
    `${quoted(path)} wird von einem anderen Programm benutzt, oder Sie dürfen es nicht ändern. Schließen Sie es dort oder prüfen Sie die Rechte.`,
  notSeparated: (cause) => `Das Asset teilt noch Dateien mit seinem alten Repository; sq repair trennt sie. ${cause}`,
  fileTooLarge: 'Eine Datei ist größer, als dieses Laufwerk oder Ihre Limits erlauben.',
  systemError: (detail) => `Das System meldet: ${detail}`,
};
