import type { cli as english } from '../en/cli.ts';
import { counted, quoted } from '../wording.ts';
import { didYouMean } from './did-you-mean.ts';

export const cli: typeof english = {
  introduction: `sq verwaltet Versionen von Modellen, Texturen, Shadern, Lichtern und Szenen und rendert zu jeder eine Vorschau.

  sq publish ./kiste -k holz requisite -n "erster Entwurf"
  sq pin previs
  sq search holz

Eine URI ist repo:/kategorie#name oder nur der Name. @3 oder @previs wählt eine Version.`,
  moreHelp: 'sq BEFEHL --help zeigt Optionen und Beispiele.',
  topics: {
    everyday: 'Im Alltag',
    review: 'Abnahme',
    finding: 'Assets finden und verfolgen',
    pins: 'Pins',
    versions: 'Versionen und Assets',
    keywords: 'Schlagwörter und Metadaten',
    notes: 'Notizen',
    previews: 'Vorschauen',
    rendering: 'Looks und Rendern',
    sharing: 'Teilen zwischen Rechnern',
    tools: 'Andere Werkzeuge',
    integrity: 'Unversehrtheit und Speicherplatz',
    repositories: 'Repositorys',
    shell: 'Die Shell',
  },
  headings: {
    usage: 'Aufruf',
    aliases: 'Kurzformen',
    options: 'Optionen',
    globalOptions: 'Optionen aller Befehle',
    examples: 'Beispiele',
  },
  globalOptions: {
    json: 'Das Ergebnis als JSON ausgeben',
    config: 'Diese Konfigurationsdatei lesen',
    'repo-list': 'Diese Liste von Repositorys verwenden',
    language: 'english oder german; Vorgabe: die Locale',
    debug: 'Zeigen, woher ein Fehler kommt',
    help: 'Hilfe zeigen',
  },
  options: {
    uri: 'Das Asset; Vorgabe: das dieses Ordners',
    uris: 'Die Assets; Vorgabe: das dieses Ordners',
    scope: 'Ein Repository, eine Kategorie oder ein Asset; Vorgabe: alle Repositorys',
    version: 'Versionsnummer oder Pin; Vorgabe: die neueste',
  },
  previewOptions: {
    size: 'Breite und Höhe der Vorschau; Vorgabe 512',
    frames: 'Bilder im Turntable; Vorgabe 24',
    quality: 'Vorgabe standard',
    background: 'studio, white, black oder #rrggbb',
    up: 'x, y, z, -x, -y oder -z; Vorgabe: die der Datei oder geschätzt',
    view: 'Das Poster eines Modells, wird gemerkt: auto, whole, inside, front, 40,20 oder camera:NAME',
    'preview-file': 'Die zu zeigende Datei; das Asset merkt sie sich',
    remember: 'Die hier genannten Vorschau-Optionen im Asset speichern',
  },
  labels: {
    files: 'Dateien',
    pins: 'Pins',
    folder: 'Ordner',
    poster: 'Poster',
    turntable: 'Turntable',
    published: 'veröffentlicht',
    notes: 'Notizen',
    assetNotes: 'Asset-Notizen',
    keywords: 'Schlagwörter',
    metadata: 'Metadaten',
    facts: 'Fakten',
    lock: 'gesperrt',
    uses: 'verwendet',
    trash: 'im Papierkorb',
  },
  fileSet: (type, count, range, gaps) =>
    `(${type === 'frames' ? counted(count, 'Bild', 'Bilder') : counted(count, 'Kachel', 'Kacheln')}, ${range}${gaps && `; es fehlen ${gaps}`})`,
  activities: {
    storing: 'Speichern',
    planning: 'Planen',
    posters: 'Poster',
    rendering: 'Rendern',
    copying: 'Kopieren',
    verifying: 'Prüfen',
    indexing: 'Indizieren',
    packing: 'Packen',
    unpacking: 'Entpacken',
  },
  timeLeft: (time) => `noch ${time}`,
  yesOrNo: '[j/N]',
  error: 'Fehler:',
  warning: 'Warnung:',
  unexpected: (cause) =>
    `${cause}\nDas ist ein Fehler in sq. Wiederholen Sie den Befehl mit --debug und melden Sie die Ausgabe.`,
  seeHelp: (command) => `Siehe ${command}`,
  unknownCommand: (typed, suggestion) => `Den Befehl ${quoted(typed)} gibt es nicht.${didYouMean(suggestion)}`,
  unknownOption: (typed, suggestion) =>
    `Die Option ${typed} gibt es hier nicht.${didYouMean(suggestion) || ' Ein Name mit Bindestrich am Anfang gehört hinter --.'}`,
  unknownLanguage: (name) => `Die Sprache ${quoted(name)} gibt es nicht. Möglich sind english und german.`,
  surplusWord: (word) => `${quoted(word)} ist ein Argument zu viel. Text mit Leerzeichen braucht Anführungszeichen.`,
  argumentMissing: (what) => `${what} fehlt.`,
  valueMissing: (option) => `${option} braucht einen Wert.`,
  optionRepeated: (option) => `${option} darf nur einmal vorkommen.`,
  badChoice: (option, value, choices) => `${option} erlaubt ${choices.join(', ')}; nicht ${quoted(value)}.`,
  notANumber: (option, value) => `${option} erwartet eine ganze Zahl, nicht ${quoted(value)}.`,
};
