import type { looks as english } from '../en/looks.ts';
import { quoted } from '../wording.ts';

const either = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} oder ${words.at(-1)}` : words.join('');
const meant = (name: string | undefined, names: readonly string[]): string =>
  name === undefined
    ? names.length > 0
      ? ` Zur Wahl stehen: ${names.join(', ')}.`
      : ''
    : ` Meinten Sie ${quoted(name)}?`;

export const looks: typeof english = {
  at: (file, line, field, problem) => `${file}, Zeile ${line}${field && `, ${field}`}: ${problem}`,
  syntax: {
    endsEarly: 'Die Datei endet zu früh. Es fehlt eine Klammer, ein Wert oder das Ende eines Kommentars.',
    quotes: (found) => `Text braucht an beiden Enden ein gerades Anführungszeichen ("): ${found}`,
    backslash: (found) => `Schreiben Sie Pfade mit Schrägstrichen, oder verdoppeln Sie jeden Backslash: ${found}`,
    comma: (found) => `Es fehlt ein Komma vor ${found}`,
    unexpected: (found) =>
      `${quoted(found)} kann hier nicht stehen. Namen und Text gehören in Anführungszeichen, Zahlen schreibt man wie 0.5.`,
  },
  notAnObject: 'Eine Look-Datei enthält eine Definition in geschweiften Klammern: { ... }.',
  badVersion: (version) => `Die Version muss die Zahl ${version} sein.`,
  newerVersion: (version, known) =>
    `Die Datei hat Version ${version}, dieses sq liest Version ${known}. Aktualisieren Sie sq.`,
  fileTooLarge: (limit) => `Eine Look-Datei darf höchstens ${limit} groß sein. Teilen Sie sie auf.`,
  nestedTooDeeply: (limit) => `Das ist mehr als ${limit} Ebenen tief verschachtelt.`,
  tooManyReferences: (limit) => `Hier verweisen mehr als ${limit} Dateien nacheinander aufeinander.`,
  tooManyDefinitions: (limit) => `Der Look hat mehr als ${limit} Definitionen.`,
  tooManyLookups: (limit) => `Ein Parameter darf höchstens ${limit} Texturen abfragen.`,
  cycle: (paths) => `Eine Datei kann sich nicht selbst verwenden: ${paths.join(' -> ')}.`,
  givenTwice: (line) => `Dieses Feld steht schon in Zeile ${line}.`,
  unknownField: (name, names) => `Dieses Feld gibt es nicht.${meant(name, names)}`,
  fieldOfOthers: (key, own, others) =>
    `Dieses Feld gibt es bei "${key}": "${own}" nicht. Es gehört zu "${key}": ${either(others.map(quoted))}.`,
  noSuchChoice: (shown, name, names) => `${shown} ist unbekannt.${meant(name, names)}`,
  missingChoice: (names) => `Dieses Feld wird gebraucht.${meant(undefined, names)}`,
  missing: 'Dieses Feld wird gebraucht.',
  tooSmall: (shown, limit, inclusive) =>
    `Der Wert muss ${inclusive ? 'mindestens' : 'größer als'} ${limit} sein, nicht ${shown}.`,
  tooBig: (shown, limit, inclusive) =>
    `Der Wert muss ${inclusive ? 'höchstens' : 'kleiner als'} ${limit} sein, nicht ${shown}.`,
  tooShort: (limit) => `Die Länge muss mindestens ${limit} sein.`,
  tooLong: (limit) => `Die Länge darf höchstens ${limit} sein.`,
  wrongShape: (shapes, shown) => `Hier wird ${either(shapes)} erwartet, nicht ${shown}.`,
  listOfNumbers: (count) => `eine Liste von ${count} Zahlen`,
  shapes: {
    number: 'eine Zahl',
    int: 'eine ganze Zahl',
    string: 'Text',
    boolean: 'true oder false',
    array: 'eine Liste in eckigen Klammern',
    key: 'ein Frame mit seinem Wert wie [1, 0.5]',
    rampEntry: 'eine Position mit ihrem Wert wie [0, 1]',
    object: 'ein Block in geschweiften Klammern',
    record: 'ein Block in geschweiften Klammern',
    color: 'eine Farbe wie "#0096ff"',
    keyframes: 'eine Folge von Keyframes',
    texture: 'eine Textur',
    part: 'eine Datei, ein Asset-URI oder eine Definition in geschweiften Klammern',
  },
  colorInBytes: (hex) =>
    `In einer Liste ist 1 Weiß. Für Werte bis 255 schreiben Sie "${hex}"; für so helles Licht geben Sie einer Zahl Nachkommastellen.`,
  keysOutOfOrder: 'Jeder Key muss in einem späteren Frame liegen als der vorige.',
  idle: {
    without: (condition) => `Das hat ohne ${condition} keine Wirkung.`,
    with: (condition) => `Das hat mit ${condition} keine Wirkung.`,
  },
  onlyForNumbers: 'Das wirkt nur, wo eine Zahl gebraucht wird. Für eine Farbe gibt es rgbMult und rgbOffset.',
  noChordLength:
    'Ein Mesh hat keinen anderen Parameter als seine UVs. Eine gleichmäßige Größe geben Projektionen und Solid-Texturen.',
  useNeedsFile: 'Hier wird eine Datei oder ein Asset-URI erwartet.',
  noSuchFile: (written) =>
    `${quoted(written)} wurde nicht gefunden. Pfade beginnen im Ordner dieser Datei. Veröffentlichen Sie die Datei mit dieser, oder nennen Sie ein vorhandenes Asset.`,
  wrongSort: (written, name, sort) =>
    `${quoted(written)} führt zu ${quoted(name)}, hier wird aber eine *.${sort}.json gebraucht.`,
  zeroScale: 'Eine Textur lässt sich nicht mit 0 skalieren.',
  dependsOnView: 'Eine Umgebungstextur ändert sich mit dem Blick und taugt daher nicht als Bump oder Displacement.',
  noSuchItem: (name) => `In der Szene heißt nichts ${quoted(name)}.`,
  infinitelyFar: 'Diese Umgebung ist unendlich weit weg; sie zu verschieben ändert nichts.',
  onlyForColors: 'Wo eine Zahl gebraucht wird, liefert diese Textur ihre Höhe, und die hat keine Farben.',
  needsNumberSigns: 'Setzen Sie # an die Stelle der Nummer, eines je Ziffer, wie in "rauch.####.png".',
  noShadingNormal:
    'Ein Bump entsteht aus Texturen, keine Textur kann ihn also kennen. Nehmen Sie "smoothed" oder den Normalen-Pass von sq render.',
  unknownToSurfaces:
    'Das weiß keine Oberfläche: Es hängt von Bewegung, Pixel, Volumen oder Streuung ab. Siehe die Pässe von sq render.',
  levelsOutOfOrder: 'levelMin darf nicht größer als levelMax sein.',
  rangeOutOfOrder: '"from" darf nicht größer als "to" sein.',
  cornersNeedStops: 'Ein Verlauf vom Typ fourCorner hat höchstens vier Stützstellen, eine je Ecke.',
  notPositive: 'Dies muss über 0 liegen.',
  mustBeBelow: (other) => `Dies muss kleiner sein als ${other}.`,
  looksAtItself: 'Es kann nicht auf den Punkt blicken, an dem es steht.',
  beyondFar: (far) =>
    `Die Kamera blickt auf einen Punkt, der mehr als ${far} Einheiten entfernt ist, und sieht dort nichts. Geben Sie ihr ein größeres "far".`,
  nameTaken: (name) => `Etwas anderes in der Szene heißt schon ${quoted(name)}.`,
  badProfile:
    'Jeder Punkt muss weiter vom nächsten liegen, als ihre Rundungen reichen; nur ein Ende darf auf der Achse bleiben, und die Enden lassen sich nicht runden.',
  noCurve: 'Diese Form ist flach und hat keine Krümmung, der zu folgen wäre.',
  tooFine: (most) => `Das würde die Form in mehr als ${most} Flächen teilen.`,
  scatterFull: (file, line, placed, count) =>
    `${file}, Zeile ${line}: Es ist nur für ${placed} der ${count} Kopien Platz.`,
  aTexturedColor: 'eine Textur auf "color"',
  anEnvironmentTexture: 'eine einfache Farbe oder eine Umgebungstextur auf "color"',
};
