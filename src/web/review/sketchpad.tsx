import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { REVIEW_LIMITS, type Stroke } from '../../repo/review/remark.ts';
import type { AssetDetails } from '../../server/schemas.ts';
import { useHasRole } from '../api.ts';
import { Icon, IconButton } from '../parts/icon.tsx';
import { toast } from '../parts/toast.tsx';
import { text } from '../text.ts';
import type { Drafting } from './draft.ts';
import { MarkedPicture, pictureAt } from './marked-picture.tsx';

/** Of the picture's width. A pointer reports far more points than a line needs. */
const LEAST_STEP = 0.004;

/** The frame that a comment is about, to turn to and to draw on. */
export function Sketchpad({ asset, draft }: { asset: AssetDetails; draft: Drafting }): VNode {
  const words = text.review;
  const [color, setColor] = useState(Object.keys(words.colors)[0]);
  const mayDraw = useHasRole('comment');
  const { shown, strokes, change } = draft;
  const [frame, isDrawing] = shown ? [shown.frame ?? 0, false] : [draft.frame, draft.isDrawing];
  const [url, count] = [pictureAt(asset, frame), asset.preview.frames.length];
  const pen = usePen(draft, color);
  return (
    <div class="sketchpad">
      <div class={`sheet ${isDrawing ? 'drawing' : ''}`} {...(isDrawing && pen)}>
        {url ? (
          <MarkedPicture url={url} strokes={shown ? shown.drawing : strokes} />
        ) : (
          <p class="hint">{words.noPicture}</p>
        )}
      </div>
      {count > 1 && (
        <label class="frames">
          <input
            type="range"
            min={0}
            max={count}
            value={frame}
            aria-label={words.chooseFrame}
            // A drawing belongs to its frame.
            disabled={strokes.length > 0}
            onInput={(event) => change({ frame: event.currentTarget.valueAsNumber, shown: undefined })}
          />
          <span class="count">{frame ? words.frame(frame) : words.poster}</span>
        </label>
      )}
      {mayDraw && url && (
        <div class="actions">
          <button
            type="button"
            class="button"
            aria-pressed={isDrawing}
            onClick={() => change({ isDrawing: !isDrawing, shown: undefined, ...(strokes.length === 0 && { frame }) })}
          >
            <Icon name="edit" />
            {words.draw}
          </button>
          {isDrawing &&
            Object.entries(words.colors).map(([value, name]) => (
              <button
                key={value}
                type="button"
                class="ink"
                aria-label={name}
                aria-pressed={value === color}
                onClick={() => setColor(value)}
              >
                <svg viewBox="0 0 2 2" aria-hidden="true">
                  <circle cx={1} cy={1} r={1} fill={value} />
                </svg>
              </button>
            ))}
          {!shown && strokes.length > 0 && (
            <IconButton icon="undo" label={words.undo} onClick={() => change({ strokes: strokes.slice(0, -1) })} />
          )}
        </div>
      )}
      {shown?.isRedrawn && <p class="warnings">{words.redrawn}</p>}
    </div>
  );
}

type Pen = Record<'onPointerDown' | 'onPointerMove' | 'onLostPointerCapture', (event: PointerEvent) => void>;

function usePen({ strokes, change }: Drafting, color: string): Pen {
  // Several moves may come before the page is drawn again.
  const current = useRef<{ pointer: number; earlier: Stroke[]; points: Stroke['points']; room: number }>(undefined);
  const extend = (event: PointerEvent): void => {
    const line = current.current;
    const box = (event.currentTarget as Element).querySelector('img')?.getBoundingClientRect();
    if (line?.pointer !== event.pointerId || !box?.height || line.points.length >= line.room) return;
    const within = (at: number): number => Math.min(1, Math.max(0, at));
    const [x, y] = [within((event.clientX - box.left) / box.width), within((event.clientY - box.top) / box.height)];
    const last = line.points.at(-1);
    if (last && Math.hypot(x - last[0], y - last[1]) < LEAST_STEP) return;
    line.points = [...line.points, [x, y]];
    change({ strokes: [...line.earlier, { color, points: line.points }] });
  };
  return {
    onPointerDown(event) {
      if (!event.isPrimary || event.button !== 0) return;
      const room = REVIEW_LIMITS.points - strokes.reduce((sum, { points }) => sum + points.length, 0);
      if (room <= 0 || strokes.length >= REVIEW_LIMITS.strokes) return toast(text.review.drawingFull, 'failure');
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      current.current = { pointer: event.pointerId, earlier: strokes, points: [], room };
      extend(event);
    },
    onPointerMove: extend,
    onLostPointerCapture(event) {
      if (current.current?.pointer === event.pointerId) current.current = undefined;
    },
  };
}
