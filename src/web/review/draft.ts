// The comment that is being written. The picture and the panel beside it both work on it.
import { useState } from 'preact/hooks';
import type { Post, Stroke } from '../../repo/review/remark.ts';
import type { AssetDetails } from '../../server/schemas.ts';
import { type AssetView, go } from '../address.ts';

interface Draft {
  text: string;
  /** 0 is the poster. */
  frame: number;
  strokes: Stroke[];
  isDrawing: boolean;
  /** A comment whose frame and drawing are shown in place of the draft's. */
  shown?: Post;
}

export interface Drafting extends Draft {
  change(changes: Partial<Draft>): void;
  /** Keeps the page from following a publish or a pin to another version, while somebody writes about this one. */
  hold(): void;
}

export const BLANK: Draft = { text: '', frame: 0, strokes: [], isDrawing: false, shown: undefined };

/** Each version has its own, so that looking at another loses nothing. */
export function useDraft(asset: AssetDetails | undefined, view: AssetView): Drafting {
  const [drafts, setDrafts] = useState<Record<number, Draft>>({});
  const version = asset?.version ?? 0;
  const hold = (): void => {
    if (view.version !== String(version)) go({ ...view, version: String(version) }, 'replace');
  };
  const change = (changes: Partial<Draft>): void => {
    if (changes.text || changes.isDrawing) hold();
    setDrafts((old) => ({ ...old, [version]: { ...BLANK, ...old[version], ...changes } }));
  };
  return { ...BLANK, ...drafts[version], change, hold };
}
