import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { AssetDetails } from '../../server/schemas.ts';
import { Icon, IconButton, iconOfKind } from '../parts/icon.tsx';
import { useShortcuts } from '../shortcuts.ts';
import { text } from '../text.ts';

const FRAME_MS = 1000 / 12;
const WIPE_STEP = 5;

const framesOf = ({ preview, poster }: AssetDetails): string[] =>
  preview.frames.length > 1 || !poster ? preview.frames : [poster];

const frameAt = (turn: number, count: number): number => ((Math.round(turn * count) % count) + count) % count;

interface ViewerProps {
  asset: AssetDetails;
  /** The version to compare with. */
  other?: AssetDetails;
  onCompare: (version: number) => void;
  onToggleCompare: () => void;
}

/** The turntable. Its position is a share of a turn, so versions with different numbers of frames stay in step. */
export function Viewer({ asset, other, onCompare, onToggleCompare }: ViewerProps): VNode {
  const counts = [asset, other ?? asset].map((version) => framesOf(version).length).filter((length) => length > 1);
  // Both halves of a wipe must show one angle, so the version with fewer frames sets the steps.
  const count = counts.length > 0 ? Math.min(...counts) : 1;
  const [turn, setTurn] = useState(0);
  const angle = frameAt(turn, count) / count;
  const [isPlaying, setIsPlaying] = useState(false);
  const [wipe, setWipe] = useState(50);
  const grip = useRef({ x: 0, turn: 0 });
  const turnTo = (next: number): void => {
    setIsPlaying(false);
    setTurn(next);
  };
  useEffect(() => {
    const timer = isPlaying ? setInterval(() => setTurn((now) => now + 1 / count), FRAME_MS) : undefined;
    return () => clearInterval(timer);
  }, [isPlaying, count]);
  useShortcuts({
    ArrowLeft: () => turnTo(turn - 1 / count),
    ArrowRight: () => turnTo(turn + 1 / count),
    ' ': () => setIsPlaying(!isPlaying),
  });

  const drag = dragging(
    ({ clientX }) => (grip.current = { x: clientX, turn }),
    ({ clientX }, { width }) => turnTo(grip.current.turn + (clientX - grip.current.x) / width),
  );
  return (
    <div class="viewer">
      <div class={`stage ${count > 1 ? 'turns' : ''}`} {...drag}>
        <Frame asset={asset} turn={angle} />
        {other && (
          <>
            <div class="stage-other" style={{ clipPath: `inset(0 ${100 - wipe}% 0 0)` }}>
              <Frame asset={other} turn={angle} />
            </div>
            <span class="stage-label left">v{other.version}</span>
            <span class="stage-label right">v{asset.version}</span>
            <Wipe position={wipe} onMove={(position) => setWipe(Math.max(0, Math.min(100, position)))} />
          </>
        )}
        {count > 1 && turn === 0 && !other && <span class="stage-label hint">{text.dragToTurn}</span>}
      </div>
      <div class="transport">
        {count > 1 && (
          <>
            <IconButton
              icon={isPlaying ? 'pause' : 'play'}
              label={isPlaying ? text.pause : text.play}
              onClick={() => setIsPlaying(!isPlaying)}
            />
            <input
              type="range"
              max={count - 1}
              value={frameAt(turn, count)}
              aria-label={text.turntable}
              onInput={(event) => turnTo(event.currentTarget.valueAsNumber / count)}
            />
            <span class="count frame-number">
              {frameAt(turn, count) + 1}/{count}
            </span>
          </>
        )}
        {other && (
          <select
            aria-label={text.compareWith}
            value={other.version}
            onChange={(event) => onCompare(Number(event.currentTarget.value))}
          >
            {asset.versions.toReversed().map((version) => (
              <option key={version} value={version}>
                v{version}
              </option>
            ))}
          </select>
        )}
        {asset.versions.length > 1 && (
          <button type="button" class="button" aria-pressed={other !== undefined} onClick={onToggleCompare}>
            <Icon name="compare" />
            {text.compare}
          </button>
        )}
      </div>
    </div>
  );
}

function Frame({ asset, turn }: { asset: AssetDetails; turn: number }): VNode {
  const frames = framesOf(asset);
  const url = frames[frameAt(turn, frames.length)];
  const [broken, setBroken] = useState<string>();
  // Holding them keeps every frame in the browser's memory, ready for the first drag.
  const preloaded = useRef<HTMLImageElement[]>([]);
  useEffect(() => {
    preloaded.current = frames.map((src) => Object.assign(new Image(), { src }));
  }, [frames.join()]);
  if (url && url !== broken) {
    const alt = `${asset.name}, ${text.version(asset.version)}`;
    return <img src={url} alt={alt} draggable={false} decoding="sync" onError={() => setBroken(url)} />;
  }
  return (
    <div class="no-preview">
      <Icon name={iconOfKind(asset.kind)} />
      {text.noPreview}
    </div>
  );
}

function Wipe({ position, onMove }: { position: number; onMove: (percent: number) => void }): VNode {
  const follow = ({ clientX }: PointerEvent, { left, width }: DOMRect): void =>
    onMove(((clientX - left) / width) * 100);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -WIPE_STEP, ArrowRight: WIPE_STEP, Home: -100, End: 100 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onMove(position + step);
  };
  return (
    <div
      class="wipe"
      role="slider"
      tabIndex={0}
      aria-label={text.wipe}
      aria-valuenow={Math.round(position)}
      style={{ left: `${position}%` }}
      onKeyDown={onKeyDown}
      {...dragging(follow, follow)}
    >
      <span>
        <Icon name="wipe" />
      </span>
    </div>
  );
}

type OnDrag = (event: PointerEvent, stage: DOMRect) => void;

/** Handlers that follow a pressed pointer, even beyond the element. */
function dragging(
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
