import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { ignoring, MISSING, makeFolder } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { findOutputFormat, type WriteOptions, writeImage } from '../../image/codecs/write-image.ts';
import { type Depth, type Image, withDepth } from '../../image/image.ts';
import { MOVIE_EXTENSION } from '../../image/movie.ts';
import type { RenderedFrame } from '../../render/render-frames.ts';
import type { Eye } from '../../render/render-settings.ts';
import { fileNameOf, hasFrameMark } from './file-names.ts';
import { imageOf } from './final-image.ts';
import { type MovieWriter, videoWriter, webpWriter } from './movie-writers.ts';
import { matteOf, passOf } from './passes.ts';
import type { RenderedFile } from './render-job.ts';
import type { RenderPlan } from './render-plan.ts';

/** One of the things that are written for each frame and eye. */
interface Layer {
  content: string;
  /** It goes to an EXR file, whatever the output's format is. */
  isExr?: boolean;
  bitmap(rendered: RenderedFrame): Image<Depth>;
  options: WriteOptions;
}

/** Writes a render's frames to its files. */
export class OutputFiles {
  readonly written: RenderedFile[] = [];
  /** All frames go into one file. */
  readonly isOneFile: boolean;
  readonly #layers: Layer[];
  readonly #writers = new Map<string, MovieWriter>();

  constructor(
    private readonly output: string,
    private readonly plan: RenderPlan,
    private readonly inputs: AssetFiles,
  ) {
    const isLoop = findOutputFormat(output) === 'webp' && plan.frames.length > 1 && !hasFrameMark(output);
    this.isOneFile = isLoop || MOVIE_EXTENSION.test(output);
    this.#layers = layersOf(output, plan, this.isOneFile);
    if (this.#layers.length === 0) throw new SqError('usage', text.output.nothingToWrite);
  }

  /** Finds out before the long work whether its result could be kept. `shown` are the files that it is about. */
  prepare(shown: readonly string[]): void {
    const { requests, eyes } = this.plan;
    const pathsAt = ({ frame }: { frame: number }): string[] =>
      eyes.flatMap((eye) => this.#layers.map((layer) => this.#fileOf(layer, frame, eye).path));
    checkOutputs(requests.flatMap(pathsAt), this.inputs, shown);
    makeFolder(dirname(this.output));
    accessSync(dirname(this.output), constants.W_OK);
  }

  async write(rendered: RenderedFrame, frame: number, eye?: Eye): Promise<void> {
    for (const layer of this.#layers) {
      const file = this.#fileOf(layer, frame, eye);
      const bitmap = layer.bitmap(rendered);
      if (this.isOneFile && !layer.isExr) await this.#writerFor(file).add(withDepth(bitmap, 8, true) as Image<8>);
      else {
        await writeImage(file.path, bitmap, layer.options);
        this.written.push(file);
      }
    }
  }

  async finish(): Promise<void> {
    for (const writer of this.#writers.values()) await writer.finish();
  }

  #fileOf({ content, isExr }: Layer, frame: number, eye?: Eye): RenderedFile {
    const { frames, padding } = this.plan;
    const isWhole = this.isOneFile && !isExr;
    const isNumbered = !isWhole && (frames.length > 1 || hasFrameMark(this.output));
    const name = { content, eye, frame: isNumbered ? frame : undefined };
    const path = fileNameOf(this.output, name, { padding, extension: isExr ? '.exr' : undefined });
    return { path, content, frame: isWhole ? undefined : frame, eye };
  }

  #writerFor(file: RenderedFile): MovieWriter {
    const { fps, fields } = this.plan;
    let writer = this.#writers.get(file.path);
    if (!writer) {
      writer = MOVIE_EXTENSION.test(file.path)
        ? videoWriter(file.path, { rate: fps, isInterlaced: fields === 'both' })
        : webpWriter(file.path, fps);
      this.#writers.set(file.path, writer);
      this.written.push(file);
    }
    return writer;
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

function layersOf(output: string, plan: RenderPlan, isOneFile: boolean): Layer[] {
  const { bits, passes, matte, depth, withoutImage } = plan;
  const format = isOneFile ? undefined : findOutputFormat(output);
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
    bitmap(rendered) {
      const background = plan.background ?? (hasAlpha ? undefined : rendered.isInStudio ? 'studio' : '#000000');
      return imageOf(rendered, {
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
