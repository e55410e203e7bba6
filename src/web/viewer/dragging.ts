type OnDrag = (event: PointerEvent, stage: DOMRect) => void;

/** Handlers that follow a pressed pointer, even beyond the element. */
export function dragging(
  onStart: OnDrag,
  onMove: OnDrag,
): Record<'onPointerDown' | 'onPointerMove', (event: PointerEvent) => void> {
  const element = (event: PointerEvent): Element => event.currentTarget as Element;
  const stage = (event: PointerEvent): DOMRect => (element(event).closest('.stage') as Element).getBoundingClientRect();
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.stopPropagation();
      element(event).setPointerCapture(event.pointerId);
      onStart(event, stage(event));
    },
    onPointerMove(event) {
      if (element(event).hasPointerCapture(event.pointerId)) onMove(event, stage(event));
    },
  };
}
