import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AssetDetails } from '../../server/schemas.ts';
import { Icon, iconOfKind } from '../parts/icon.tsx';
import { text } from '../text.ts';

export const storedFrames = ({ preview, poster }: AssetDetails): string[] =>
  preview.frames.length > 1 || !poster ? preview.frames : [poster];

/**
 * Fetches pictures one after another, since the server may have to make each, and returns those that have come.
 * Holding them keeps them in the browser's memory, ready to be shown at once. The first failure ends it.
 */
export function usePreloaded(urls: readonly string[]): { loaded: ReadonlyMap<string, unknown>; hasFailed: boolean } {
  const [state, setState] = useState({ loaded: new Map<string, HTMLImageElement>(), hasFailed: false });
  useEffect(() => {
    const wanted = new Set(urls);
    const loaded = new Map([...state.loaded].filter(([url]) => wanted.has(url)));
    const left = urls.filter((url) => !loaded.has(url));
    let image: HTMLImageElement | undefined;
    const next = (hasFailed = false): void => {
      setState({ loaded, hasFailed });
      const src = hasFailed ? undefined : left.shift();
      if (src === undefined) return;
      const own = new Image();
      own.onload = () => void (loaded.set(src, own) && next());
      own.onerror = () => next(true);
      image = Object.assign(own, { src });
    };
    next();
    return () => void (image && Object.assign(image, { onload: null, onerror: null }));
  }, [urls.join()]);
  return state;
}

export function Frame({ asset, url }: { asset: AssetDetails; url?: string | null }): VNode {
  const [broken, setBroken] = useState<string>();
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
