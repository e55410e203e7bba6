import { DATA } from '../../color/color-space.ts';
import { xyzOf } from '../../color/primaries.ts';
import { checkDimensions, type Decoder, damaged, makeFinite, unsupported } from '../decoder.ts';
import { RowReducer } from '../row-reducer.ts';
import type { Block, Plane, Samples } from './block.ts';
import { chooseLayer, type Layer } from './choose-layer.ts';
import { readBlocks } from './chunks.ts';
import { chromaticitiesOf, exrNotes } from './exr-notes.ts';
import { readExrHeader } from './header.ts';

/**
 * OpenEXR, block by block, showing the display window of the best layer. three's loader is not used because it
 * misreads what renderers write: layers, half and float channels in one file, and subsampled chroma.
 */
export const decodeExr: Decoder = async (bytes, { role, maxSide }) => {
  const header = readExrHeader(bytes);
  const flatParts = header.parts.filter((part) => !part.attributes.get('type')?.toString().startsWith('deep'));
  if (flatParts.length === 0) throw unsupported('Deep EXR');
  const layer = chooseLayer(flatParts);
  if (!layer) throw damaged();
  const { displayWindow: display, dataWindow: data, channels } = layer.part;
  checkDimensions(display.width, display.height);
  checkDimensions(data.width, data.height);

  const reducer = new RowReducer(display, maxSide);
  const readRows = createRowReader(layer);
  for (const [block, samples] of readBlocks(bytes, header, layer.part)) {
    for (const [y, row] of readRows(block, samples)) {
      makeFinite(row, role);
      reducer.add(block.x - display.x, y - display.y, row);
    }
  }
  const notes = { ...exrNotes(layer.part), isPremultiplied: true };
  if (layer.colors.length < 3) notes.colorSpace = DATA;
  const bits = channels.find(({ name }) => name === layer.colors[0])?.type === 'half' ? 16 : 32;
  return {
    ...reducer.finish(),
    notes,
    info: { width: display.width, height: display.height, channels: channels.length, bits },
  };
};

/** The reader remembers each channel's last row, which a subsampled channel shares with the scanline below. */
function createRowReader({
  part,
  colors,
  alpha,
  isLumaChroma,
}: Layer): (block: Block, samples: Samples) => Generator<[number, Float32Array]> {
  const names = [colors[0], colors[1] ?? colors[0], colors[2] ?? colors[0], ...(alpha ? [alpha] : [])];
  const weights = xyzOf(chromaticitiesOf(part)).map(([, luminance]) => luminance);
  const current: Float32Array[] = names.map(() => new Float32Array());
  return function* (block, samples) {
    const planes = names.map((name) => block.planes.find((plane) => plane.name === name) as Plane);
    const values = new Map([...new Set(planes)].map((plane) => [plane, samples(plane)]));
    const row = new Float32Array(4 * block.width).fill(1);
    for (let y = block.y; y < block.y + block.height; y++) {
      for (const [lane, plane] of planes.entries()) {
        if (y % plane.ySampling === 0) {
          current[lane] = (values.get(plane) as Float32Array).subarray(
            Math.floor((y - block.y) / plane.ySampling) * plane.columns,
          );
        }
        spread(current[lane], plane.xSampling, row, lane);
      }
      if (isLumaChroma) rgbFromLumaChroma(row, weights);
      yield [y, row];
    }
  };
}

function spread(values: Float32Array, sampling: number, row: Float32Array, lane: number): void {
  for (let x = 0; 4 * x < row.length; x++) row[4 * x + lane] = values[sampling === 1 ? x : Math.floor(x / sampling)];
}

/** The chroma channels hold (R - Y) / Y and (B - Y) / Y. */
function rgbFromLumaChroma(row: Float32Array, [red, green, blue]: number[]): void {
  for (let at = 0; at < row.length; at += 4) {
    const luma = row[at];
    row[at] = (row[at + 1] + 1) * luma;
    row[at + 2] = (row[at + 2] + 1) * luma;
    row[at + 1] = (luma - red * row[at] - blue * row[at + 2]) / green;
  }
}
