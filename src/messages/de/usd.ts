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
  limits: {
    nesting: (limit) => `USD-Prims oder -Werte sind tiefer als ${limit} Ebenen verschachtelt.`,
    arcDepth: (limit) => `USD-Referenzen oder -Sublayer führen tiefer als ${limit} Ebenen.`,
    opinions: (limit) => `Ein USD-Prim setzt sich aus mehr als ${limit} Stellen zusammen.`,
    prims: (limit) => `Die USD-Stage hat mehr als ${limit} Prims.`,
    compositionSteps: (limit) => `Das Zusammensetzen der USD-Stage braucht mehr als ${limit} Schritte.`,
    tableRows: (limit) => `Eine Tabelle des binären USD-Layers hat mehr als ${limit} Zeilen.`,
    decodedBytes: (limit) => `Der binäre USD-Layer ergibt entpackt mehr als ${limit} Bytes.`,
    shaderDepth: (limit) => `USD-Shader sind im Kreis oder tiefer als ${limit} Ebenen verbunden.`,
  },
};
