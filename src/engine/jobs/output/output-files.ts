import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { ignoring, MISSING, makeFolder } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { type Bitmap, withDepth } from '../../image/bitmap.ts';
import { MOVIE_EXTENSION } from '../../image/movie.ts';
import type { Picture } from '../../image/picture.ts';
import { findOutputFormat, type WriteOptions, writeImage } from '../../image/write-image.ts';
import type { Eye } from '../../render/render-settings.ts';
import type { Exposure } from '../../render/shoot-takes.ts';
import { fileNameOf, hasFrameMark } from './file-names.ts';
import { imageOf } from './final-image.ts';
import { matteOf, passOf } from './passes.ts';
import { movieReel, type Reel, webpReel } from './reels.ts';
import type { RenderedFile } from './render-job.ts';
import type { RenderPlan } from './render-plan.ts';

/** One of the things that are written for each frame and eye. */
interface Layer {
  content: string;
  /** It goes to an EXR file, whatever the output's format is. */
  isExr?: boolean;
  bitmap(exposure: Exposure): Bitmap;
  options: WriteOptions;
}

/** Writes a render's exposures to its files. */
export class OutputFiles {
  readonly written: RenderedFile[] = [];
  /** All frames go into one file. */
  readonly isReel: boolean;
  readonly #layers: Layer[];
  readonly #reels = new Map<string, Reel>();

  constructor(
    private readonly output: string,
    private readonly plan: RenderPlan,
    private readonly inputs: AssetFiles,
  ) {
    const isLoop = findOutputFormat(output) === 'webp' && plan.frames.length > 1 && !hasFrameMark(output);
    this.isReel = isLoop || MOVIE_EXTENSION.test(output);
    this.#layers = layersOf(output, plan, this.isReel);
    if (this.#layers.length === 0) throw new SqError('usage', text.output.nothingToWrite);
  }

  /** Finds out before the long work whether its result could be kept. `shown` are the files that it is about. */
  prepare(shown: readonly string[]): void {
    const { takes, eyes } = this.plan;
    const pathsAt = ({ frame }: { frame: number }): string[] =>
      eyes.flatMap((eye) => this.#layers.map((layer) => this.#fileOf(layer, frame, eye).path));
    checkOutputs(takes.flatMap(pathsAt), this.inputs, shown);
    makeFolder(dirname(this.output));
    accessSync(dirname(this.output), constants.W_OK);
  }

  async write(exposure: Exposure, frame: number, eye?: Eye): Promise<void> {
    for (const layer of this.#layers) {
      const file = this.#fileOf(layer, frame, eye);
      const bitmap = layer.bitmap(exposure);
      if (this.isReel && !layer.isExr) await this.#reelFor(file).add(withDepth(bitmap, 8, true) as Picture);
      else {
        await writeImage(file.path, bitmap, layer.options);
        this.written.push(file);
      }
    }
  }

  async finish(): Promise<void> {
    for (const reel of this.#reels.values()) await reel.finish();
  }

  #fileOf({ content, isExr }: Layer, frame: number, eye?: Eye): RenderedFile {
    const { frames, padding } = this.plan;
    const isWhole = this.isReel && !isExr;
    const isNumbered = !isWhole && (frames.length > 1 || hasFrameMark(this.output));
    const name = { content, eye, frame: isNumbered ? frame : undefined };
    const path = fileNameOf(this.output, name, { padding, extension: isExr ? '.exr' : undefined });
    return { path, content, frame: isWhole ? undefined : frame, eye };
  }

  #reelFor(file: RenderedFile): Reel {
    const { fps, fields } = this.plan;
    let reel = this.#reels.get(file.path);
    if (!reel) {
      reel = MOVIE_EXTENSION.test(file.path)
        ? movieReel(file.path, { rate: fps, isInterlaced: fields === 'both' })
        : webpReel(file.path, fps);
      this.#reels.set(file.path, reel);
      this.written.push(file);
    }
    return reel;
  }
}

const realPath = (path: string): string => ignoring(MISSING, () => realpathSync.native(path)) ?? path;

/** Refuses to write over a folder, or over a file that the render has read. */
export function checkOutputs(paths: readonly string[], inputs: AssetFiles, shown: readonly string[] = []): void {
  // The later frames of a sequence have not been read yet.
  const { read, lookups } = inputs.use();
  const used = [...shown, ...read, ...lookups.flatMap(({ path }) => path ?? [])];
  const sources = new Set(used.map((path) => realPath(inputs.location(path))));
  for (const path of paths) {
    const stats = ignoring(MISSING, () => statSync(path));
    if (stats && !stats.isFile()) throw new SqError('conflict', text.output.outputNotAFile(path));
    if (stats && sources.has(realPath(path))) throw new SqError('conflict', text.output.outputIsInput(path));
  }
}

function layersOf(output: string, plan: RenderPlan, isReel: boolean): Layer[] {
  const { bits, passes, matte, depth, withoutImage } = plan;
  const format = isReel ? undefined : findOutputFormat(output);
  const isExr = format === 'exr';
  const hasAlpha = format !== undefined && format !== 'jpeg';
  const data = (content: string, isRaw: boolean): Layer => ({
    content,
    bitmap: ({ film }) => passOf(film, content, isRaw),
    options: {
      isData: true,
      bits: isRaw ? 32 : bits,
      channels: content === 'depth' ? 'grey' : hasAlpha ? 'rgba' : 'rgb',
    },
  });
  const image: Layer = {
    content: 'image',
    bitmap(exposure) {
      const background = plan.background ?? (hasAlpha ? undefined : exposure.isInStudio ? 'studio' : '#000000');
      return imageOf(exposure, {
        depth: isExr ? 'linear' : bits === 16 ? 16 : 8,
        takesMatte: isExr || format === 'tiff',
        background,
      });
    },
    options: { bits, isData: isExr },
  };
  const coverage: Layer = {
    content: 'matte',
    bitmap: ({ film }) => matteOf(film),
    options: { bits, isData: true, channels: 'grey' },
  };
  return [
    ...(withoutImage ? [] : [image]),
    ...(matte ? [coverage] : []),
    ...(depth ? [{ ...data('depth', true), isExr: true }] : []),
    ...passes.filter((name) => !(depth && isExr && name === 'depth')).map((name) => data(name, isExr)),
  ];
}
