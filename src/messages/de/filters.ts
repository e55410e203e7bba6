import type { filters as english } from '../en/filters.ts';
import { quoted } from '../wording.ts';

const size = ({ width, height }: { width: number; height: number }): string => `${width} x ${height}`;

export const filters: typeof english = {
  unknownOutput: (path) =>
    `Der Name ${quoted(path)} muss auf .png, .jpg, .tif, .webp oder .exr enden; das wählt das Format.`,
  noSuchDepth: (format, depths) =>
    `${format.toUpperCase()} wird mit ${depths.join(' oder ')} Bit je Kanal geschrieben.`,
  noQuality: (format) => `${format} ist verlustfrei und kennt daher keine Qualität.`,
  outOfRange: (name, least, most) => `${name} muss zwischen ${least} und ${most} liegen.`,
  tooLargeFor: (format, side) =>
    `${format.toUpperCase()} fasst höchstens ${side} Pixel je Seite. Wählen Sie PNG, TIFF oder EXR.`,
  noFfmpeg: 'Filme brauchen ffmpeg, das nicht im PATH liegt. Installieren Sie es, oder schreiben Sie eine Bildfolge.',
  ffmpegFailed: (said) => `ffmpeg konnte den Film nicht schreiben: ${said}`,
  unreadableMovie: (path, said) => `${quoted(path)} lässt sich nicht als Film lesen: ${said}`,
  sizeChanges: (frame, found, first) =>
    `Bild ${frame} hat ${size(found)}, das erste aber ${size(first)}. Ein Film hat eine Größe; siehe sq image resize.`,
  noFrames: 'Für den Film gibt es keine Bilder.',
  help: {
    summary: 'Bilder und Bildfolgen quantisieren, umwandeln, korrigieren, skalieren und als Video packen',
    usage: 'quantize|convert|gamma|resize|yuv422|pack|unpack QUELLE [-o ZIEL]',
    details:
      'QUELLE ist ein Bild oder eine Folge mit #### für die Nummer. Eine Quelle wird nie ersetzt. Filme brauchen ffmpeg.',
    options: {
      output: 'Ein Name, dessen Endung das Format wählt, oder ein Ordner (Vorgabe: neben der Quelle)',
      force: 'Vorhandene Ergebnisse ersetzen',
      from: 'Das erste Bild (Vorgabe: das erste vorhandene)',
      to: 'Das letzte Bild',
      by: 'Jedes N-te Bild nehmen',
      format: 'Das Format von Ergebnissen, die -o nicht benennt (Vorgabe: das der Quelle)',
      bits: 'Bit je Kanal: 8 oder 16, bei EXR 16 oder 32',
      quality: '1 bis 100, für JPEG, WebP und Filme',
      'bit-depth': 'quantize: auf 2^N Farben, 1 bis 16 (Vorgabe: 8)',
      'average-deviation': 'quantize: Farben nach Abweichung teilen statt am Median',
      dither: 'quantize: den Fehler auf die nächsten Pixel verteilen (Vorgabe: none)',
      'black-elimination':
        'quantize: input lässt Schwarz aus der Palette, output schreibt es als 0,0,1; oder both oder off',
      'colormap-in': 'quantize: diese Palette verwenden',
      'colormap-out': 'quantize: die Palette speichern',
      mode: 'convert: grey-lightness (Vorgabe), luminance, saturation, color-lightness, hue, complement, two-tone, minimize oder maximize',
      extract: 'convert: die zu lesenden Kanäle (Vorgabe: RGB)',
      'output-type': 'convert: was geschrieben wird (Vorgabe: rgb)',
      red: 'gamma: Rot multiplizieren, 0 bis 100',
      green: 'gamma: Grün multiplizieren',
      blue: 'gamma: Blau multiplizieren',
      power: 'gamma: jeden Wert zuvor hiermit potenzieren',
      size: 'resize: etwa 640x480; 640x und x480 wahren die Proportionen (Vorgabe: 645x486)',
      preset: 'resize: ntsc, pal, 4:2:2, slide, academy, full-cine, abekas-ntsc oder abekas-pal',
      part: 'resize: die Farben, das Alpha oder beides schreiben (Vorgabe: image)',
      decode: 'yuv422: Videobilder lesen statt schreiben',
      compression: 'pack: none bewahrt jeden Wert (Vorgabe: h264)',
      rate: 'pack: Bilder je Sekunde (Vorgabe: ntsc, 29.97)',
      'field-type': 'pack: frame (Vorgabe); both verwebt zwei Bilder zu einem; odd oder even behält diese Zeilen',
      'leading-lines': 'pack, unpack: schwarze Zeilen, die oben hinzukommen oder wegfallen',
      'trailing-lines': 'pack, unpack: dasselbe unten',
    },
    examples: [
      'sq image resize plate.exr --size 1920x -o plate.png',
      "sq image quantize 'shot.####.png' --bit-depth 6 --dither fs -o small/",
      "sq image pack 'shot.####.png' --rate 24 -o shot.mp4",
    ],
  },
  noSuchFilter: (name, meant, names) =>
    `Es gibt keinen Filter ${quoted(name)}. ${meant ? `Meinten Sie ${meant}?` : `Zur Wahl stehen: ${names.join(', ')}.`}`,
  notTaken: (option, by) => `${option} hat mit ${by} keine Wirkung.`,
  notDecimal: (option, typed) => `${option} erwartet eine Zahl wie 1.5, nicht ${quoted(typed)}.`,
  badSize: (typed) => `--size erwartet 640x480, 640x oder x480, nicht ${quoted(typed)}.`,
  badExtract: (typed) => `--extract erwartet einige der Buchstaben RGBA, nicht ${quoted(typed)}.`,
  badRange: '--to darf nicht kleiner als --from sein, und --by muss mindestens 1 sein.',
  noSuchImage: (path) => `Es gibt keine Datei ${quoted(path)}.`,
  noSuchFrames: (pattern) => `${quoted(pattern)} hat keine solchen Bilder. Eine Folge schreibt man als name.####.png.`,
  frameTwice: (frame, source) =>
    `Zwei Dateien sind Bild ${frame} von ${quoted(source)}, mit verschieden vielen Ziffern. Verschieben Sie eine.`,
  framesMissing: (count, found) => `Fehlende Bilder: ${count}. Gefunden wurden: ${found}.`,
  formatTwice: 'Der Name nach -o wählt das Format; lassen Sie --format weg.',
  wouldReplaceSource: (path) =>
    `${quoted(path)} ist eine Quelle und wird nie ersetzt. Wählen Sie mit -o einen anderen Namen.`,
  writtenTwice: (path) =>
    `Zwei Ergebnisse würden nach ${quoted(path)} geschrieben. Geben Sie jedem einen eigenen Namen.`,
  outputExists: (path) =>
    `${quoted(path)} gibt es schon. Mit --force wird es ersetzt; mit -o wählen Sie einen anderen Namen.`,
  needsExact:
    'Verlustbehaftete Kompression brächte die entfernten Farben zurück. Schreiben Sie PNG, TIFF oder WebP ohne --quality.',
  alphaDropped: 'Das Alpha fällt weg. Mit --part both bleibt es erhalten.',
  tooManyPixels: (width, height, limit) =>
    `${size({ width, height })} ist zu groß: höchstens ${Math.floor(limit.pixels / 1e6)} Megapixel und ${limit.side} je Seite.`,
  fileTooLarge: (path, limit) => `${quoted(path)} ist größer als ${limit}.`,
  notVideoSize: (found) =>
    `4:2:2-Bilder haben 720 x 486 oder 720 x 576, nicht ${size(found)}. Nehmen Sie sq image resize --preset abekas-ntsc oder abekas-pal.`,
  notVideoFile: (path) => `${quoted(path)} hat nicht die Länge eines 4:2:2-Bildes von 720 x 486 oder 720 x 576.`,
  notMovieName: (path) => `Der Name ${quoted(path)} muss auf .mp4 oder .mov enden.`,
  colorMap: {
    badHeader: (path, most) => `${quoted(path)} muss mit "cmap colors N" beginnen, mit N von 1 bis ${most}.`,
    badLine: (path, line, found) =>
      `${quoted(path)}, Zeile ${line}: Eine Farbe sind drei ganze Zahlen von 0 bis 255, nicht ${quoted(found)}.`,
    wrongCount: (path, promised, found) => `${quoted(path)} verspricht ${promised} Farben und hat ${found}.`,
  },
};
