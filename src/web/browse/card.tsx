import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Hit } from '../../server/schemas.ts';
import { assetAddress, namesIn } from '../address.ts';
import { Icon } from '../parts/icon.tsx';
import { Poster } from '../parts/poster.tsx';
import { StatusBadge } from '../review/status-badge.tsx';
import { named, text } from '../text.ts';

const calm = matchMedia('(prefers-reduced-motion: reduce)');

/** Without `hit` it holds the place, and the keyboard's focus, while its page is fetched. */
export function Card(props: {
  hit?: Hit;
  isCurrent: boolean;
  onFocus: () => void;
  onClick: (event: MouseEvent) => void;
}): VNode {
  const { hit, isCurrent, onFocus, onClick } = props;
  const [isPointedAt, setIsPointedAt] = useState(false);
  const [hasKeyboard, setHasKeyboard] = useState(false);
  const turntable = (isPointedAt || hasKeyboard) && !calm.matches && hit?.turntable;
  return (
    <a
      class="card"
      href={hit ? assetAddress(hit.uri) : location.href}
      tabIndex={isCurrent ? 0 : -1}
      aria-busy={!hit}
      draggable={false}
      onClick={onClick}
      onPointerEnter={(event) => setIsPointedAt(event.pointerType !== 'touch')}
      onPointerLeave={() => setIsPointedAt(false)}
      onBlur={() => setHasKeyboard(false)}
      onFocus={(event) => {
        setHasKeyboard(event.currentTarget.matches(':focus-visible'));
        onFocus();
      }}
    >
      {hit ? (
        <Poster url={hit.poster} kind={hit.kind}>
          {hit.status && <StatusBadge status={hit.status} />}
          {turntable && <Turning key={turntable} url={turntable} />}
        </Poster>
      ) : (
        <span class="poster" />
      )}
      {hit && <Caption hit={hit} />}
    </a>
  );
}

/** It lies over its card. The keyboard reaches it through the card, with the space bar. */
export function Tick(props: {
  hit?: Hit;
  selected?: ReadonlyMap<string, Hit>;
  onClick: (event: MouseEvent) => void;
}): VNode | null {
  const { hit, selected, onClick } = props;
  if (!hit) return null;
  return (
    <input
      type="checkbox"
      class="tick"
      tabIndex={-1}
      aria-label={text.tidy.selectOne(hit.name)}
      checked={selected?.has(hit.uri) ?? false}
      onClick={onClick}
    />
  );
}

/** It fades in over the poster once it has loaded. */
function Turning({ url }: { url: string }): VNode {
  const [isLoaded, setIsLoaded] = useState(false);
  return <img class={`turning ${isLoaded ? 'loaded' : ''}`} src={url} alt="" onLoad={() => setIsLoaded(true)} />;
}

function Caption({ hit }: { hit: Hit }): VNode {
  const [repository, ...categories] = namesIn(hit.uri).slice(0, -1);
  const [kind, place] = [named(text.kinds, hit.kind), categories.join('/') || repository];
  const pins = Object.keys(hit.pins).filter((pin) => pin !== 'LATEST');
  return (
    <span class="caption" title={hit.uri}>
      <span>
        <span class="card-name label">{hit.name}</span>
        <span class="count">v{hit.latest}</span>
      </span>
      <span>
        {/* Most assets lie in the category of their kind, and "Model · model" tells nothing. */}
        <span class="label">{place === hit.kind ? kind : `${kind} · ${place}`}</span>
        {pins.length > 0 && (
          <span class="card-pin" title={pins.join(', ')}>
            <Icon name="pin" />
            <span class="label">{pins.length > 1 ? pins.length : pins[0]}</span>
          </span>
        )}
      </span>
    </span>
  );
}
