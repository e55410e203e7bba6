import type { packing as english } from '../en/packing.ts';
import { counted, formatBytes, quoted, ranges } from '../wording.ts';

const versions = (numbers: number[]): string => `${numbers.length === 1 ? 'Version' : 'Versionen'} ${ranges(numbers)}`;

const saving = (bytes: number): string =>
  bytes < 0 ? `das belegt vorerst ${formatBytes(-bytes)} mehr` : `das spart ${formatBytes(bytes)}`;

export const packing: typeof english = {
  pack: {
    help: {
      summary: 'Versionen komprimieren, die nicht in Gebrauch sind',
      usage: '[URI] [--keep N] [--older-than 30d] [--dry-run]',
      details: `Die neueste Version und Versionen mit Pin oder Verweis bleiben gewöhnliche Ordner. Mit sq verhält sich eine
gepackte Version wie jede andere, doch für andere Programme ist ihr Ordner bis zu sq unpack oder sq path leer.`,
      options: {
        uri: 'Ein Repository, eine Kategorie, ein Asset oder eine Version; Vorgabe: alle Repositorys',
        keep: 'Die neuesten N Versionen nicht packen; Vorgabe 1',
        'older-than': 'Nur Versionen, die älter sind: 12h, 30d, 8w, 6m oder 1y',
        'dry-run': 'Die Ersparnis berechnen und nichts ändern',
      },
      examples: ['sq pack crate', 'sq pack studio: --keep 3 --older-than 30d --dry-run'],
    },
    asset: (packed) =>
      `${packed.uri}: ${packed.versions.length > 0 ? versions(packed.versions) : 'schon gepackt'}, ${saving(packed.bytesSaved)}`,
    total: (result) =>
      result.versions === 0 && result.bytesSaved === 0
        ? 'Es gibt nichts zu packen.'
        : `${counted(result.versions, 'Version', 'Versionen')} ${result.dryRun ? 'zu packen' : 'gepackt'}, ${saving(result.bytesSaved)}.`,
  },
  unpack: {
    help: {
      summary: 'Eine gepackte Version wieder zu einem gewöhnlichen Ordner machen',
      usage: 'URI [-v N]',
      details: `Ohne Version werden alle entpackt, und ältere Ausgaben von sq können das Asset wieder öffnen.`,
      options: { uri: 'Eine Version, ein Asset, eine Kategorie oder ein Repository', version: 'Eine Versionsnummer' },
      examples: ['sq unpack crate@2', 'sq unpack crate'],
    },
    done: ({ uri, version, path }) => `${uri} Version ${version} ist nach ${path} entpackt`,
    nothing: 'Dort ist nichts gepackt.',
  },
  note: (
    uri,
  ) => `Diese Version ist gepackt, um Platz zu sparen. Ihre Dateien liegen im versteckten Ordner .data/packs des Assets.

Hierher zurückholen:    sq unpack "${uri}"
Anderswohin kopieren:   sq get "${uri}" -o ORDNER

Ohne sq hilft "Packed versions" im Handbuch, docs/format.md. Dazu genügen zstd und jq.
`,
  mark: 'gepackt',
  shown: 'Gepackt. Der Ordner ist leer, bis sq path oder sq unpack die Dateien zurückholt; sq get kopiert sie heraus.',
  badKeep: 'Die neueste Version wird nie gepackt, also muss keep eine ganze Zahl ab 1 sein.',
  badAge: (age) => `${quoted(age)} ist kein Alter. Geben Sie Zahl und Einheit an, etwa 12h, 30d, 8w, 6m oder 1y.`,
  badPolicy: (repository, key) =>
    `[pack] in der .repo_root von ${repository} enthält die unbekannte Einstellung ${quoted(key)}. Möglich sind keep und older_than.`,
  inUse: (uri) =>
    `${uri} ist die neueste Version oder hat einen Pin oder Verweis und bleibt deshalb ein gewöhnlicher Ordner.`,
  staysPlain: (uri, numbers, reason) => `${versions(numbers)} von ${uri} nicht gepackt: ${reason}.`,
  obstacles: {
    noManifest: 'ohne lesbares Manifest, wie bei Versionen von Squirrel, ist der Ordner die einzige Liste der Dateien',
    linkedInPlace: 'Dateien, die nur verlinkt sind, liegen nicht im Repository',
    hasNote: 'eine Datei heißt PACKED-BY-SQ.txt, wie der Hinweis im Ordner einer gepackten Version',
  },
  holdsSavedFile: (uri, path) =>
    `${uri} nicht gepackt: ${quoted(path)} wurde von Hand in den Ordner gespeichert. Veröffentlichen oder verschieben Sie die Datei, und packen Sie erneut.`,
  unfinished: (uri) =>
    `Ein anderes sq schreibt in ${uri}, deshalb ist noch nicht aller Platz frei. Das nächste sq pack oder sq gc gibt ihn frei.`,
  cannotUnpack: (uri) =>
    `${uri} ist gepackt, und Sie dürfen in das Repository nicht schreiben. Kopieren Sie die Dateien mit sq get heraus.`,
  packDamaged: (path) =>
    `Das Paket ${path} ist beschädigt, oder eines fehlt, auf dem es aufbaut. Führen Sie sq repair aus.`,
  remoteFailed: (location, cause) => `Von ${location} kam keine Kopie. ${cause}`,
};
