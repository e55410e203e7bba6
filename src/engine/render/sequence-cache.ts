import type { RenderedFilm } from './film-options.ts';
import { RenderContext } from './render-context.ts';

/** What the frames of one animation share. They must be rendered one at a time. */
export class SequenceCache implements Disposable {
  /** The surfaces, if they stand still and only what is laid over them moves. */
  plate?: RenderedFilm;
  readonly frames = new RenderContext();
  /** For motion blur, while the frame itself stays prepared. */
  readonly shutterSamples = new RenderContext();

  [Symbol.dispose](): void {
    this.frames[Symbol.dispose]();
    this.shutterSamples[Symbol.dispose]();
  }
}
