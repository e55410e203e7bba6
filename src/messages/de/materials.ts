import type { materials as english } from '../en/materials.ts';

const GRAPH_MEASURES = {
  nodes: 'verwendete Knoten',
  depth: 'Knoten in einer Kette',
  steps: 'Schritte in einem Material',
};

export const materials: typeof english = {
  noMaterial: (path) => `${path} enthält weder ein Material noch einen Shader.`,
  fileTooLarge: (path, megabytes) =>
    `${path} ist zu groß für eine Vorschau: Die Grenze für diese Dateiart liegt bei ${megabytes} MB.`,
  graphTooLarge: (path, measure, limit) =>
    `${path} hat mehr als ${limit} ${GRAPH_MEASURES[measure]} und überschreitet damit die Grenze für eine Vorschau.`,
  missingInclude: (path, written) => `${path} bindet ${written} ein, doch diese Datei gehört nicht zum Asset.`,
  unknownColorSpace: (name) =>
    `Der Farbraum „${name}“ ist unbekannt. Seine Bilder werden als sRGB gelesen, seine Werte als linear.`,
  inputLost: (path, material, input, cause) =>
    `${path}: „${input}“ im Material „${material}“ wird mit dem Standardwert gezeigt, weil ${cause}.`,
  notConnected: 'nichts damit verbunden ist',
  unsupportedNode: (category, name) => `der ${category}-Knoten „${name}“ nicht unterstützt wird`,
  missingNode: (name) => `es keinen Knoten „${name}“ gibt`,
  cycle: (name) => `„${name}“ mit sich selbst verbunden ist`,
  mustBeConstant: (name) => `„${name}“ ein Muster erhält, wo nur eine Konstante unterstützt wird`,
  badValue: (value, type) => `„${value}“ kein ${type}-Wert ist`,
  firstMaterialShown: (path, count, name) => `${path} enthält ${count} Materialien; die Vorschau zeigt „${name}“.`,

  noTextureSet: 'Diese Bilder bilden keinen Textursatz.',
  unreadableSet: 'Keine Textur des Textursatzes ließ sich lesen.',
};
