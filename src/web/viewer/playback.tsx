import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { IconButton } from '../parts/icon.tsx';
import { useShortcuts } from '../shortcuts.ts';
import { text } from '../text.ts';

export interface Playback {
  count: number;
  /** From 0. */
  frame: number;
  isPlaying: boolean;
  setIsPlaying: (isPlaying: boolean) => void;
  /** Pauses there. Any number will do, since the frames go round. */
  seek: (frame: number) => void;
}

export const frameAt = (share: number, count: number): number => ((Math.round(share * count) % count) + count) % count;

export const likesMotion = (): boolean => !matchMedia('(prefers-reduced-motion)').matches;

/** The position is kept as a share of the whole, so versions with different numbers of frames stay in step. */
export function usePlayback(count: number, perSecond: number, playsAtOnce = false): Playback {
  const [share, setShare] = useState(0);
  const [isPlaying, setIsPlaying] = useState(playsAtOnce);
  const frame = frameAt(share, count);
  const seek = (next: number): void => {
    setIsPlaying(false);
    setShare(next / count);
  };
  useEffect(() => {
    const advance = (): void => setShare((now) => now + 1 / count);
    const timer = isPlaying && count > 1 ? setInterval(advance, 1000 / perSecond) : undefined;
    return () => clearInterval(timer);
  }, [isPlaying, count, perSecond]);
  useShortcuts({
    ArrowLeft: () => seek(frame - 1),
    ArrowRight: () => seek(frame + 1),
    ' ': () => setIsPlaying(!isPlaying),
  });
  return { count, frame, isPlaying, setIsPlaying, seek };
}

export function PlaybackControls({
  label,
  count,
  frame,
  isPlaying,
  setIsPlaying,
  seek,
}: Playback & { label: string }): VNode {
  return (
    <>
      <IconButton
        icon={isPlaying ? 'pause' : 'play'}
        label={isPlaying ? text.pause : text.play}
        onClick={() => setIsPlaying(!isPlaying)}
      />
      <input
        type="range"
        max={count - 1}
        value={frame}
        aria-label={label}
        onInput={(event) => seek(event.currentTarget.valueAsNumber)}
      />
      <span class="count frame-number">
        {frame + 1}/{count}
      </span>
    </>
  );
}
