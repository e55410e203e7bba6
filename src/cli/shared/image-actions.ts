// The filters of `sq image`: which options each takes, and what it makes of them.
import { loadImageFilters } from '../../engine/heavy.ts';
import type { FilterOptions, FilterResult } from '../../engine/types.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Arguments, Options } from '../command.ts';

const WHOLE = { type: 'number', placeholder: 'N' } as const;
const DECIMAL = { type: 'value', placeholder: 'X' } as const;
const FILE = { type: 'value', placeholder: 'FILE' } as const;

// biome-ignore format: one option to a line
export const IMAGE_OPTIONS = {
  output: { type: 'value', short: 'o', placeholder: 'OUT' },
  force: { type: 'switch' },
  from: WHOLE,
  to: WHOLE,
  by: WHOLE,
  format: { type: 'value', choices: ['png', 'jpg', 'tif', 'webp', 'exr'] },
  bits: WHOLE,
  quality: WHOLE,
  'bit-depth': WHOLE,
  'average-deviation': { type: 'switch' },
  dither: { type: 'value', choices: ['none', 'fs', 'modified-fs'] },
  'black-elimination': { type: 'value', placeholder: 'WHERE', choices: ['off', 'input', 'output', 'both'] },
  'colormap-in': FILE,
  'colormap-out': FILE,
  mode: { type: 'value', placeholder: 'MODE', choices: ['grey-lightness', 'luminance', 'saturation', 'color-lightness', 'hue', 'complement', 'two-tone', 'minimize', 'maximize'] },
  extract: { type: 'value', placeholder: 'RGBA' },
  'output-type': { type: 'value', choices: ['rgb', 'alpha', 'rgba'] },
  red: DECIMAL,
  green: DECIMAL,
  blue: DECIMAL,
  power: DECIMAL,
  size: { type: 'value', placeholder: 'WxH' },
  preset: { type: 'value', placeholder: 'NAME', choices: ['ntsc', 'pal', '4:2:2', 'slide', 'academy', 'full-cine', 'abekas-ntsc', 'abekas-pal'] },
  part: { type: 'value', choices: ['image', 'mask', 'both'] },
  decode: { type: 'switch' },
  compression: { type: 'value', choices: ['h264', 'jpeg', 'none'] },
  rate: { type: 'value', placeholder: 'X|ntsc|pal' },
  'field-type': { type: 'value', placeholder: 'TYPE', choices: ['frame', 'both', 'odd', 'even'] },
  'leading-lines': WHOLE,
  'trailing-lines': WHOLE,
} as const satisfies Options;

type Name = keyof typeof IMAGE_OPTIONS;
export type ImageArguments = Arguments<typeof IMAGE_OPTIONS>;

interface Action {
  takes: readonly Name[];
  run(source: string, args: ImageArguments, shared: FilterOptions): Promise<FilterResult>;
}

export const SHARED_IMAGE_OPTIONS: readonly Name[] = ['output', 'force', 'from', 'to', 'by'];
const WRITING: readonly Name[] = ['format', 'bits', 'quality'];
const LINES: readonly Name[] = ['leading-lines', 'trailing-lines'];

export const IMAGE_ACTIONS: Record<string, Action> = {
  quantize: {
    takes: [...WRITING, 'bit-depth', 'average-deviation', 'dither', 'black-elimination', 'colormap-in', 'colormap-out'],
    async run(source, args, shared) {
      const { filterImages, quantize } = await loadImageFilters();
      if (args['colormap-in'] !== undefined) refuseBeside('--colormap-in', args, ['bit-depth', 'average-deviation']);
      const filter = quantize({
        bitDepth: args['bit-depth'],
        averageDeviation: args['average-deviation'],
        dither: args.dither,
        blackElimination: args['black-elimination'],
        colormapIn: args['colormap-in'],
        colormapOut: args['colormap-out'],
      });
      return filterImages(source, filter, shared);
    },
  },
  convert: {
    takes: [...WRITING, 'mode', 'extract', 'output-type'],
    async run(source, { mode, extract, 'output-type': outputType }, shared) {
      const { filterImages, convert } = await loadImageFilters();
      return filterImages(source, convert({ mode, extract, outputType }), shared);
    },
  },
  gamma: {
    takes: [...WRITING, 'red', 'green', 'blue', 'power'],
    async run(source, args, shared) {
      const { filterImages, gamma } = await loadImageFilters();
      const [red, green, blue, power] = (['red', 'green', 'blue', 'power'] as const).map((name) =>
        decimal(name, args[name]),
      );
      return filterImages(source, gamma({ red, green, blue, power }), shared);
    },
  },
  resize: {
    takes: [...WRITING, 'size', 'preset', 'part'],
    async run(source, args, shared) {
      const { filterImages, resize, SIZE_PRESETS } = await loadImageFilters();
      if (args.preset) refuseBeside('--preset', args, ['size']);
      const size = args.preset ? SIZE_PRESETS[args.preset] : sizeOf(args.size);
      return filterImages(source, resize({ ...size, part: args.part }), shared);
    },
  },
  yuv422: {
    takes: [...WRITING, 'decode'],
    async run(source, args, shared) {
      const { filterImages, decodeYuv422, encodeYuv422 } = await loadImageFilters();
      if (!args.decode) refuseBeside('yuv422', args, WRITING);
      return filterImages(source, args.decode ? decodeYuv422 : encodeYuv422, shared);
    },
  },
  pack: {
    takes: [...LINES, 'quality', 'compression', 'rate', 'field-type'],
    async run(source, args, shared) {
      const { packImages, VIDEO_RATES } = await loadImageFilters();
      const rate = args.rate === 'ntsc' || args.rate === 'pal' ? VIDEO_RATES[args.rate] : decimal('rate', args.rate);
      const movie = { rate, compression: args.compression, fieldType: args['field-type'] };
      return packImages(source, { ...shared, ...linesOf(args), ...movie });
    },
  },
  unpack: {
    takes: [...WRITING, ...LINES],
    run: async (source, args, shared) =>
      (await loadImageFilters()).unpackImages(source, { ...shared, ...linesOf(args) }),
  },
};

const linesOf = (args: ImageArguments): { leadingLines?: number; trailingLines?: number } => ({
  leadingLines: args['leading-lines'],
  trailingLines: args['trailing-lines'],
});

function refuseBeside(given: string, args: ImageArguments, names: readonly Name[]): void {
  const idle = names.find((name) => args[name] !== undefined && args[name] !== false);
  if (idle) throw new SqError('usage', text.filters.notTaken(`--${idle}`, given));
}

function decimal(name: Name, typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  if (!/^-?(\d+\.?\d*|\.\d+)$/.test(typed)) throw new SqError('usage', text.filters.notDecimal(`--${name}`, typed));
  return Number(typed);
}

function sizeOf(typed: string | undefined): { width?: number; height?: number } {
  if (typed === undefined) return {};
  const [, width, height] = /^(\d+)?(?:[x×](\d+)?)?$/i.exec(typed) ?? [];
  if (!width && !height) throw new SqError('usage', text.filters.badSize(typed));
  return { width: width ? Number(width) : undefined, height: height ? Number(height) : undefined };
}
