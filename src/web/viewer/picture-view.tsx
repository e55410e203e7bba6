import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AssetDetails, Subject } from '../../server/schemas.ts';
import { apiUrl } from '../api.ts';
import { IconButton } from '../parts/icon.tsx';
import { Segments } from '../parts/segments.tsx';
import { formatNumber, text } from '../text.ts';
import { Frame, storedFrames, usePreloaded } from './frames.tsx';
import { frameAt, likesMotion, PlaybackControls, usePlayback } from './playback.tsx';
import { useSubject } from './subject.ts';
import { type ViewProps, versionUri } from './view-props.ts';
import { Wipe } from './wipe.tsx';
import { useZoom } from './zoom.ts';

const CHANNELS = { rgb: 'RGB', r: 'R', g: 'G', b: 'B', a: 'A' };
const SIZES = { whole: 1024, zoomed: 4096 };
const MOST_STOPS = 8;
const FRAMES_A_SECOND = 24;
/** Of a longer sequence, only so many frames are fetched ahead. The others are shown when it is paused. */
const MOST_PRELOADED = 500;

interface Look {
  channel: keyof typeof CHANNELS;
  exposure: number;
  size: number;
}

interface LayerProps {
  asset: AssetDetails;
  subject?: Subject;
  /** Absent: only the stored previews may be shown. */
  look?: Look;
  /** Which of several pictures; or how far into a sequence, from 0 to 1. */
  at: string | number;
  isPlaying: boolean;
  transform: string;
}

/** A picture, the maps of a material or a sequence, flat and at its own resolution. */
export function PictureView({ asset, subject, comparison, mayDownload }: ViewProps): VNode {
  const { files = [], type } = subject ?? {};
  const isSequence = type === 'sequence';
  const [chosenPath, setPath] = useState<string>();
  const [channel, setChannel] = useState<Look['channel']>('rgb');
  const [exposure, setExposure] = useState(0);
  const zoom = useZoom();
  const playback = usePlayback(isSequence ? files.length : 1, FRAMES_A_SECOND, likesMotion());
  const otherSubject = useSubject(comparison?.other);

  const isPlaying = isSequence && playback.isPlaying;
  const size = zoom.scale > 1.5 && !isPlaying ? SIZES.zoomed : SIZES.whole;
  const path = files.find((each) => each === chosenPath) ?? files[0];
  const shared = {
    look: mayDownload ? { channel, exposure, size } : undefined,
    at: isSequence ? playback.frame / playback.count : path,
    isPlaying,
    transform: zoom.transform,
  };
  return (
    <>
      <div class={`stage flat ${zoom.scale > 1 ? 'turns zoomed' : ''}`} {...zoom.handlers}>
        <Layer asset={asset} subject={subject} {...shared} />
        {comparison && (
          <Wipe asset={asset} {...comparison}>
            <Layer asset={comparison.other} subject={otherSubject} {...shared} />
          </Wipe>
        )}
      </div>
      {isSequence && (
        <div class="transport">
          <PlaybackControls label={text.viewer.frame} {...playback} />
        </div>
      )}
      <div class="transport">
        {mayDownload && !isSequence && files.length > 1 && (
          <select
            class="whole-row"
            aria-label={text.viewer.picture}
            value={path}
            onChange={(event) => setPath(event.currentTarget.value)}
          >
            {files.map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
        )}
        {mayDownload && (
          <>
            <Segments label={text.viewer.channel} names={CHANNELS} chosen={channel} onChoose={setChannel} />
            <label class="exposure" title={text.viewer.exposure}>
              <input
                type="range"
                min={-MOST_STOPS}
                max={MOST_STOPS}
                step={0.5}
                value={exposure}
                aria-label={text.viewer.exposure}
                onInput={(event) => setExposure(event.currentTarget.valueAsNumber)}
                onDblClick={() => setExposure(0)}
              />
              <span class="count">{`${exposure > 0 ? '+' : ''}${formatNumber(exposure)} EV`}</span>
            </label>
          </>
        )}
        <IconButton icon="minus" label={text.viewer.zoomOut} onClick={() => zoom.zoomBy(1 / 2)} />
        <IconButton icon="plus" label={text.viewer.zoomIn} onClick={() => zoom.zoomBy(2)} />
      </div>
    </>
  );
}

/** Until the server has made a picture, the one before or a stored preview stands in. */
function Layer({ asset, subject, look, at, isPlaying, transform }: LayerProps): VNode {
  const files = subject?.files ?? [];
  const urlOf = (path: string): string => {
    const sha256 = asset.files.find((file) => file.path === path)?.sha256 ?? '';
    return apiUrl('/flat', { uri: versionUri(asset), path, ...look, sha256 });
  };
  const path =
    typeof at === 'number' ? files[frameAt(at, files.length)] : (files.find((each) => each === at) ?? files[0]);
  const wanted = useSettled(look && path !== undefined ? urlOf(path) : undefined);
  const [ahead, setAhead] = useState<string[]>([]);
  useEffect(
    () => setAhead(look && isPlaying ? files.slice(0, MOST_PRELOADED).map(urlOf) : []),
    [versionUri(asset), subject, isPlaying, JSON.stringify(look)],
  );
  const { loaded, hasFailed } = usePreloaded(isPlaying || wanted === undefined ? ahead : [wanted]);
  const [last, setLast] = useState<{ url: string; of: string }>();
  const url = look && path !== undefined ? urlOf(path) : '';
  const of = `${versionUri(asset)}/${path}`;
  if (loaded.has(url) && last?.url !== url) setLast({ url, of });

  const stored = storedFrames(asset);
  const preview = typeof at === 'number' ? stored[Math.floor(at * stored.length)] : asset.poster;
  return (
    <>
      <div class="stage-layer" style={{ transform }}>
        <Frame asset={asset} url={loaded.has(url) ? url : last?.of === of ? last.url : preview} />
      </div>
      {url && !loaded.has(url) && (
        <span class={`stage-label hint ${hasFailed ? '' : 'late'}`}>
          {hasFailed ? text.viewer.onlyPreview : text.loading}
        </span>
      )}
    </>
  );
}

const SETTLE_MS = 120;

/** The value once it has stopped changing, so that a slider does not ask the server for every step. */
function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
