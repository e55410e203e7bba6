import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Turntable } from './turntable.tsx';
import type { ViewProps } from './view-props.ts';

/** A video that this browser cannot play is shown by its stored frames. */
export function VideoView(props: ViewProps): VNode {
  const { asset, subject } = props;
  const [unplayable, setUnplayable] = useState<string>();
  const url = asset.files.find(({ path }) => path === subject?.files[0])?.url;
  if (!url || url === unplayable) return <Turntable {...props} />;
  return (
    <div class="stage">
      {/* biome-ignore lint/a11y/useMediaCaption: these are users' own files, which come with none. */}
      <video
        key={url}
        src={url}
        poster={asset.poster ?? undefined}
        controls
        loop
        playsInline
        preload="metadata"
        onError={() => setUnplayable(url)}
        onLoadedMetadata={({ currentTarget }) => currentTarget.videoWidth === 0 && setUnplayable(url)}
      />
    </div>
  );
}
