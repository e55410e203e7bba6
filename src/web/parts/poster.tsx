import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon, iconOfKind } from './icon.tsx';

/** A square tile. Without a picture that the browser can show, it has the sign of the asset's kind. */
export function Poster(props: { url: string | null; kind?: string; children?: ComponentChildren }): VNode {
  const { url, kind = 'model', children } = props;
  const [broken, setBroken] = useState<string>();
  return (
    <span class="poster">
      {url && url !== broken ? (
        <img key={url} src={url} alt="" loading="lazy" draggable={false} onError={() => setBroken(url)} />
      ) : (
        <Icon name={iconOfKind(kind)} />
      )}
      {children}
    </span>
  );
}
