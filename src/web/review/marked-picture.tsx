import type { VNode } from 'preact';
import type { Stroke } from '../../repo/review/remark.ts';
import type { AssetDetails } from '../../server/schemas.ts';

/** Without a number, or with 0, the poster. */
export const pictureAt = ({ poster, preview }: AssetDetails, frame?: number): string | undefined =>
  (frame ? preview.frames[frame - 1] : poster) ?? undefined;

/** A picture with a drawing over it. The drawing is numbers in attributes, and never markup. */
export function MarkedPicture({ url, strokes = [] }: { url: string; strokes?: readonly Stroke[] }): VNode {
  return (
    <span class="marked">
      <img src={url} alt="" draggable={false} />
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
        {strokes.map(({ color, points }, at) => (
          // The first point twice, so that a single one shows as a dot.
          <polyline key={at} stroke={color} points={[points[0], ...points].join(' ')} />
        ))}
      </svg>
    </span>
  );
}
