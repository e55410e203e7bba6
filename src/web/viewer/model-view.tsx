import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import { apiUrl, failureOf, useCanWrite } from '../api.ts';
import { editAsset } from '../asset/edit.ts';
import { IconButton } from '../parts/icon.tsx';
import { toast } from '../parts/toast.tsx';
import { text } from '../text.ts';
import { Frame } from './frames.tsx';
import type { Channel } from './material-channels.ts';
import type { ModelStage } from './model-stage.ts';
import { likesMotion, PlaybackControls, usePlayback } from './playback.tsx';
import { type ViewProps, versionUri } from './view-props.ts';
import { Wipe } from './wipe.tsx';

const FRAMES_A_SECOND = 30;

let isWebGlThere: boolean | undefined;

export function hasWebGl(): boolean {
  isWebGlThere ??= document.createElement('canvas').getContext('webgl2') !== null;
  return isWebGlThere;
}

async function fetchModel(uri: string, signal: AbortSignal): Promise<ArrayBuffer> {
  const response = await fetch(apiUrl('/model', { uri }), { signal }).catch(() => undefined);
  if (response?.ok) return response.arrayBuffer();
  throw failureOf(await response?.json().catch(() => undefined));
}

/** The live model. The library that draws it is fetched only now. */
export function ModelView({ asset, comparison }: ViewProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [stage, setStage] = useState<ModelStage>();
  const [shown, setShown] = useState<{ uris: string; failure?: string }>();
  const [channel, setChannel] = useState<Channel>('lit');
  const [isWireframe, setIsWireframe] = useState(false);
  const [chosenClip, setClip] = useState<string>();
  const canWrite = useCanWrite();
  const uris = [asset, ...(comparison ? [comparison.other] : [])].map(versionUri);

  const opening = useRef<Promise<ModelStage>>(undefined);
  useEffect(() => {
    opening.current = import('./model-stage.ts').then(
      ({ ModelStage }) => new ModelStage(canvas.current as HTMLCanvasElement),
    );
    return () => void opening.current?.then((opened) => opened.dispose()).catch(() => undefined);
  }, []);
  useEffect(() => {
    const stop = new AbortController();
    const { signal } = stop;
    Promise.all([opening.current, ...uris.map((uri) => fetchModel(uri, signal))] as const)
      .then(async ([opened, ...files]) => setStage(await opened?.load(files, signal)))
      .then(() => undefined, messageOf)
      .then((failure) => signal.aborted || setShown({ uris: uris.join(), failure }));
    return () => stop.abort();
  }, [uris.join()]);

  const isReady = shown?.uris === uris.join() && shown.failure === undefined;
  const clips = (isReady && stage?.clips) || [];
  const clip = clips.find(({ name }) => name === chosenClip) ?? clips[0];
  const playback = usePlayback(Math.round((clip?.duration ?? 0) * FRAMES_A_SECOND) + 1, FRAMES_A_SECOND, likesMotion());
  const seconds = playback.frame / FRAMES_A_SECOND;
  const display = { channel, isWireframe, wipe: comparison?.wipe ?? 0, clip: clip?.name, seconds };
  useEffect(() => stage?.show(display), [stage, shown, ...Object.values(display)]);

  async function setPoster(): Promise<void> {
    const view = stage?.view().join();
    if (await editAsset('PUT', 'poster-view', { uri: uris[0] }, { view })) toast(text.viewer.posterSet);
  }
  return (
    <>
      <div class={`stage ${isReady ? 'turns live' : ''}`}>
        {!isReady && <Frame asset={asset} url={asset.poster} />}
        <canvas ref={canvas} role="img" aria-label={text.viewer.liveModel(asset.name)} />
        {comparison && isReady && <Wipe asset={asset} {...comparison} />}
        {!isReady && (
          <span class="stage-label hint" role="status">
            {(shown?.uris === uris.join() && shown.failure) || text.viewer.preparing}
          </span>
        )}
      </div>
      {clip && (
        <div class="transport">
          <PlaybackControls label={text.viewer.frame} {...playback} />
          {clips.length > 1 && (
            <select
              aria-label={text.viewer.animation}
              value={clip.name}
              onChange={(event) => setClip(event.currentTarget.value)}
            >
              {clips.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          )}
        </div>
      )}
      <div class="transport">
        <select
          aria-label={text.viewer.channel}
          value={channel}
          onChange={(event) => setChannel(event.currentTarget.value as Channel)}
        >
          {Object.entries(text.viewer.channels).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
        <button
          type="button"
          class="button leading"
          aria-pressed={isWireframe}
          onClick={() => setIsWireframe(!isWireframe)}
        >
          {text.viewer.wireframe}
        </button>
        <IconButton icon="fit" label={text.viewer.showAll} onClick={() => stage?.frameAll()} />
        {canWrite && isReady && !comparison && asset.kind !== 'shader' && asset.kind !== 'texture' && (
          <IconButton icon="camera" label={text.viewer.useForPoster} onClick={setPoster} />
        )}
      </div>
    </>
  );
}
