import type { LookKind } from '../../../look/files/look-kind.ts';
import { LookReader } from '../../../look/files/look-reader.ts';
import { FrameCache, type LookContext } from '../../../look/look-context.ts';
import type { PreviewerContext } from '../previewer.ts';

export interface LookFile<Definition> {
  first: Definition;
  isAnimated: boolean;
  at(frame: number): [Definition, LookContext];
}

/** A shader, texture, light or environment that is shown on its own. */
export function openLookFile<Definition>(
  path: string,
  kind: LookKind<Definition>,
  context: PreviewerContext,
): LookFile<Definition> {
  const reader = new LookReader(context.files);
  const first = reader.read(path, kind);
  const cache = new FrameCache();
  return {
    first,
    isAnimated: reader.isAnimated,
    at(frame) {
      cache.nextFrame();
      const definition = reader.isAnimated ? new LookReader(context.files, frame).read(path, kind) : first;
      return [
        definition,
        { ...context, frame, cache, surroundings: {}, hasTextures: true, size: context.settings.size },
      ];
    },
  };
}
