import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { AssetDetails } from '../../server/schemas.ts';
import { apiUrl } from '../api.ts';
import { text } from '../text.ts';
import { dragging } from './dragging.ts';
import { Frame, storedFrames, usePreloaded } from './frames.tsx';
import { frameAt, PlaybackControls, usePlayback } from './playback.tsx';
import { type ViewProps, versionUri } from './view-props.ts';
import { Wipe } from './wipe.tsx';

const FRAMES_A_SECOND = 12;

/** Stored turntables frame each model by itself, which hides a change of size. The server draws these with one camera. */
function framesWithOneCamera(asset: AssetDetails, other: AssetDetails, count: number): string[][] {
  if (![asset, other].every(({ kind }) => kind === 'model' || kind === 'scene')) return [];
  const pair = { uri: versionUri(asset), from: versionUri(other), frames: count };
  return ['to', 'from'].map((side) =>
    Array.from({ length: count }, (_, frame) => apiUrl('/comparison', { ...pair, side, frame: frame + 1 })),
  );
}

export function Turntable({ asset, subject, comparison }: ViewProps): VNode {
  const stored = [asset, comparison?.other ?? asset].map(storedFrames);
  const counts = stored.map(({ length }) => length).filter((length) => length > 1);
  // Both halves of a wipe must show one angle, so the version with fewer frames sets the steps.
  const playback = usePlayback(counts.length > 0 ? Math.min(...counts) : 1, FRAMES_A_SECOND);
  const { count, frame, seek } = playback;
  usePreloaded(stored.flat());
  const aligned = comparison ? framesWithOneCamera(asset, comparison.other, count) : [];
  const { loaded, hasFailed } = usePreloaded(aligned.flat());
  const isAligned = aligned.length > 0 && aligned.flat().every((url) => loaded.has(url));
  const [own, others] = (isAligned ? aligned : stored).map((frames) => frames[frameAt(frame / count, frames.length)]);

  const grip = useRef({ x: 0, frame: 0 });
  const drag = dragging(
    ({ clientX }) => (grip.current = { x: clientX, frame }),
    ({ clientX }, { width }) => seek(grip.current.frame + (count * (clientX - grip.current.x)) / width),
  );
  const turns = count > 1 && subject?.type !== 'video';
  const unaligned = aligned.length > 0 && !isAligned && (hasFailed ? text.viewer.framedApart : text.viewer.aligning);
  const hint = comparison ? unaligned : turns && frame === 0 && text.dragToTurn;
  return (
    <>
      <div class={`stage ${turns ? 'turns' : ''}`} {...drag}>
        <Frame asset={asset} url={own} />
        {comparison && (
          <Wipe asset={asset} {...comparison}>
            <Frame asset={comparison.other} url={others} />
          </Wipe>
        )}
        {hint && <span class="stage-label hint">{hint}</span>}
      </div>
      {count > 1 && (
        <div class="transport">
          <PlaybackControls label={text.turntable} {...playback} />
        </div>
      )}
    </>
  );
}
