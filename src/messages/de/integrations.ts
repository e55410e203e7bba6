import type { integrations as english } from '../en/integrations.ts';
import { counted, quoted } from '../wording.ts';

export const integrations: typeof english = {
  doctor: {
    help: {
      summary: 'Die Einrichtung, die Fähigkeiten der Datenträger und die gefundenen Zusatzprogramme zeigen',
      usage: '',
      options: {},
      examples: ['sq doctor', 'sq doctor --json'],
    },
    headings: { setup: 'Einrichtung', repository: 'Repository', programs: 'Zusatzprogramme' },
    labels: {
      settings: 'Einstellungen',
      cache: 'Cache',
      search: 'Suche',
      images: 'Bilder',
      renderer: 'Renderer',
      folder: 'Ordner',
      free: 'Freier Platz',
      symlinks: 'Symbolische Links',
      hardLinks: 'Harte Links',
      reflinks: 'Reflinks',
      permissions: 'Rechte',
      caseSensitive: 'Groß und klein',
      clock: 'Uhr',
      rules: 'Regeln',
      hooks: 'Hooks',
    },
    system: (node, platform, cores) => `Node ${node}, ${platform}, ${counted(cores, 'Kern', 'Kerne')}`,
    yes: 'ja',
    no: {
      symlinks: 'nein: Versionen bestehen aus harten Links oder Kopien',
      hardLinks: 'nein: was zwei Assets teilen, wird zweimal gespeichert',
      reflinks: 'nein: jedes neue Byte wird kopiert',
      permissions: 'nein: gespeicherte Dateien lassen sich nicht schreibschützen',
      caseSensitive: 'nein: Namen, die sich nur darin unterscheiden, sind eine Datei',
    },
    clock: (seconds) => (seconds === 0 ? 'stimmt' : `weicht um ${Math.abs(seconds)} s ab`),
    clockOff: (seconds) =>
      `Die Uhr des Datenträgers weicht um ${Math.abs(seconds)} s ab; fremde Sperren können so verwaist wirken. Bitte beide Uhren stellen.`,
    cannotWrite: (cause) => `Hier lässt sich nicht schreiben, daher wurde nichts geprüft: ${cause}`,
    unreachable: 'Das Repository ist nicht da. Den Datenträger einhängen, oder: sq remove-missing-repos',
    noRepository: 'Noch kein Repository: Die erste Veröffentlichung legt eines an.',
    isDefault: 'Vorgabe',
    none: 'keine',
    hooks: (hooks, trusted) => `${hooks}, ${trusted ? 'zugelassen' : 'nicht zugelassen: siehe sq trust'}`,
    notFound: 'nicht gefunden',
    uses: {
      blender: 'Turntables von .blend-Dateien und das Add-on',
      ffmpeg: 'Filme von sq render',
      python3: 'der Python-Client',
      'redis-server': 'eine Render-Warteschlange auf diesem Rechner',
    },
    healthy: 'Keine Probleme gefunden.',
    problems: (problems) => `${counted(problems, 'Problem', 'Probleme')} gefunden.`,
  },
  integration: {
    help: {
      summary: 'Das Blender-Add-on oder den Python-Client für andere Programme schreiben',
      usage: 'blender|python [-o FILE] [--force]',
      options: {
        output: 'Die Datei oder ein Ordner dafür; Vorgabe: dieser Ordner',
        force: 'Eine vorhandene Datei ersetzen',
      },
      examples: ['sq integration blender', 'sq integration python -o ~/maya/scripts'],
    },
    unknown: (name, names) => `Es gibt keine Integration ${quoted(name)}. Zur Wahl stehen ${names.join(' und ')}.`,
    exists: (path) => `${path} gibt es schon. Mit --force wird die Datei ersetzt.`,
    wrote: {
      blender: (path) =>
        `${path} geschrieben.\nDie Datei in Blender 4.2 oder neuer ziehen. In einem älteren Edit > Preferences > Add-ons > Install wählen und "sq assets" anhaken.\nDas Panel liegt in der Seitenleiste (N) der 3D-Ansicht, auf dem Reiter "sq".`,
      python: (path) =>
        `${path} geschrieben.\nDie Datei in den Python-Pfad des Programms legen und sq_client importieren.`,
    },
  },
  library: {
    textWanted: (name) => `${name} muss ein nicht leerer Text sein.`,
    listWanted: (name) => `${name} muss ein Array von Texten sein.`,
    objectWanted: (name) => `${name} muss ein einfaches Objekt sein, etwa { artist: 'ich' }.`,
  },
};
