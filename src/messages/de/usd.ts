import type { usd as english } from '../en/usd.ts';

export const usd: typeof english = {
  notUsd: () => 'Das ist kein USD-Layer: Die Datei beginnt weder mit "#usda" noch mit "PXR-USDC".',
  endsEarly: () => 'Der Text endet mitten in einer Anweisung. Die Datei ist womöglich abgeschnitten.',
  unexpected: (token, line) => `In Zeile ${line} steht unerwartet ${token}.`,
  unclosed: (line) => `Eine Zeichenkette oder ein Pfad ab Zeile ${line} wird nie geschlossen.`,
  damagedBinary: () => 'Die binären USD-Daten sind beschädigt oder abgeschnitten. Exportieren Sie sie erneut.',
  binaryVersion: (version) =>
    `Binäres USD der Version ${version} wird nicht gelesen, nur 0.4 und spätere 0.x. Speichern Sie es erneut oder als USDA.`,
  pathIsAlsoName: (path) =>
    `Der Pfad "${path}" ist zugleich der Name eines Prims oder einer Eigenschaft und lässt sich in einem binären Layer nicht ersetzen. Speichern Sie den Layer als USDA.`,
  emptyPackage: () => 'Das Paket enthält keinen USD-Layer.',
  unreadable: (path, cause) => `${path} lässt sich nicht lesen. ${cause}`,
  missingLayer: (written, from) => `${from} verweist auf ${written}, das im Asset fehlt.`,
  missingPrim: (prim, path) => `Etwas verweist auf das Prim ${prim}, das es in ${path} nicht gibt.`,
  cycle: (target, path) => `In ${path} führt ${target} zu sich selbst zurück. Dieser Verweis wird nicht verfolgt.`,
  leftOut: (prim, cause) => `${prim} fehlt in der Vorschau. ${cause}`,
  badCurves: 'Seine Kurven verwenden mehr Punkte, als es hat.',
  badFaces: () => 'Seine Flächen verwenden Punkte oder Ecken, die es nicht hat.',
  badPrimvar: (name, prim) => `Die Werte von ${name} passen nicht zu ${prim} und werden ausgelassen.`,
  missingMaterial: (prim) => `Das zugewiesene Material ${prim} gibt es auf der Stage nicht.`,
  unknownSurface: (prim, shaders) =>
    `Das Material ${prim} hat keine UsdPreviewSurface- oder MaterialX-Oberfläche${shaders && `, nur ${shaders},`} und wird nicht gezeigt.`,
  packagedMaterialX: (path) => `${path} ist ein MaterialX-Dokument in einem Paket und wird nicht gelesen.`,
  limits: {
    nesting: (limit) => `USD-Prims oder -Werte sind tiefer als ${limit} Ebenen verschachtelt.`,
    opinions: (limit) => `Ein USD-Prim setzt sich aus mehr als ${limit} Stellen zusammen.`,
    prims: (limit) => `Die USD-Stage hat mehr als ${limit} Prims.`,
    compositionSteps: (limit) => `Das Zusammensetzen der USD-Stage braucht mehr als ${limit} Schritte.`,
    tableRows: (limit) => `Eine Tabelle des binären USD-Layers hat mehr als ${limit} Zeilen.`,
    decodedBytes: (limit) => `Der binäre USD-Layer ergibt entpackt mehr als ${limit} Bytes.`,
    shaderDepth: (limit) => `USD-Shader sind im Kreis oder tiefer als ${limit} Ebenen verbunden.`,
  },
};
