// Zooming and panning a square stage, with the wheel, a drag or two fingers.
import { useRef, useState } from 'preact/hooks';
import { dragging } from './dragging.ts';

/** `x` and `y` say how far the picture has slid, in widths of the stage. */
interface Placement {
  scale: number;
  x: number;
  y: number;
}

export interface Zoom {
  scale: number;
  transform: string;
  zoomBy: (factor: number) => void;
  /** For the stage. */
  handlers: object;
}

const WHOLE: Placement = { scale: 1, x: 0, y: 0 };
const MOST = 64;
const DOUBLE_CLICK = 4;
const WHEEL_PIXELS_TO_DOUBLE = 250;

/** From the stage's middle, in its widths. */
function placeOf({ clientX, clientY }: MouseEvent, { left, top, width, height }: DOMRect): [number, number] {
  return [(clientX - left) / width - 0.5, (clientY - top) / height - 0.5];
}

/** What lay at `from` comes to lie at `to`, as far as the picture still covers the stage. */
function moved(old: Placement, factor: number, from = [0, 0], to = from): Placement {
  const scale = Math.min(MOST, Math.max(1, old.scale * factor));
  const reach = (scale - 1) / 2;
  const [x, y] = [old.x, old.y].map((offset, axis) =>
    Math.min(reach, Math.max(-reach, to[axis] + ((offset - from[axis]) * scale) / old.scale)),
  );
  return { scale, x, y };
}

export function useZoom(): Zoom {
  const [{ scale, x, y }, setPlacement] = useState(WHOLE);
  const { current: pointers } = useRef(new Map<number, [number, number]>());
  const placeOnStage = (event: MouseEvent): number[] =>
    placeOf(event, (event.currentTarget as Element).getBoundingClientRect());
  const release = ({ pointerId }: PointerEvent): boolean => pointers.delete(pointerId);

  function follow(event: PointerEvent, stage: DOMRect): void {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event, stage)];
    pointers.set(event.pointerId, to);
    const [, held] = [...pointers].find(([id]) => id !== event.pointerId) ?? [];
    const spread = ([across, down]: number[]): number => (held ? Math.hypot(across - held[0], down - held[1]) : 1);
    if (from) setPlacement((old) => moved(old, spread(to) / spread(from) || 1, from, to));
  }

  const handlers = {
    ...dragging(follow, follow),
    onPointerUp: release,
    onPointerCancel: release,
    onDblClick: (event: MouseEvent) =>
      setPlacement(scale > 1 ? WHOLE : moved(WHOLE, DOUBLE_CLICK, placeOnStage(event))),
    onWheel(event: WheelEvent) {
      // Scrolling down past a whole picture scrolls the page.
      if (scale === 1 && event.deltaY > 0) return;
      event.preventDefault();
      const place = placeOnStage(event);
      setPlacement((old) => moved(old, 2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), place));
    },
  };
  const transform = `translate(${100 * x}%, ${100 * y}%) scale(${scale})`;
  return { scale, transform, handlers, zoomBy: (factor) => setPlacement((old) => moved(old, factor)) };
}
