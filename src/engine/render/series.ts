import type { RenderedFilm } from './film-options.ts';
import { Workshop } from './workshop.ts';

/** What the frames of one animation share. They must be rendered one at a time. */
export class Series implements Disposable {
  /** The surfaces, if they stand still and only what is laid over them moves. */
  plate?: RenderedFilm;
  readonly frames = new Workshop();
  /** For motion blur, while the frame's own sitting waits. */
  readonly moments = new Workshop();

  [Symbol.dispose](): void {
    this.frames[Symbol.dispose]();
    this.moments[Symbol.dispose]();
  }
}
