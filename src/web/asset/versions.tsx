import type { VNode } from 'preact';
import type { AssetDetails } from '../../server/schemas.ts';
import { type AssetView, addressOf } from '../address.ts';
import { Icon } from '../parts/icon.tsx';
import { Poster } from '../parts/poster.tsx';
import { useShortList } from '../parts/short-list.tsx';
import { formatTime, text } from '../text.ts';
import { Notes } from './notes.tsx';

const SHOWN = 30;

/** The latest has no number in the address, so that the page follows when a newer one is published. */
export function withVersion(view: AssetView, { latest }: AssetDetails, version: number): AssetView {
  return { ...view, version: version === latest ? undefined : String(version) };
}

const pinsOn = ({ pins }: AssetDetails, version: number): string[] =>
  Object.keys(pins).filter((pin) => pins[pin] === version && pin !== 'LATEST');

export function Filmstrip({ asset, view }: { asset: AssetDetails; view: AssetView }): VNode {
  return (
    <nav class="filmstrip" aria-label={text.tabs.versions}>
      {asset.history.toReversed().map(({ version, poster, kind, notes }) => (
        <a
          key={version}
          href={addressOf(withVersion(view, asset, version))}
          aria-current={version === asset.version}
          title={notes}
        >
          <Poster url={poster} kind={kind} />
          <span>
            v{version}
            {pinsOn(asset, version).length > 0 && <Icon name="pin" />}
          </span>
        </a>
      ))}
    </nav>
  );
}

export function Versions({ asset, view }: { asset: AssetDetails; view: AssetView }): VNode {
  const [shown, more] = useShortList(asset.history.toReversed(), SHOWN);
  return (
    <section>
      {shown.map(({ version, poster, kind, notes, author, time }) => (
        <article key={version} class="version" aria-current={version === asset.version}>
          <a href={addressOf(withVersion(view, asset, version))} aria-label={text.version(version)}>
            <Poster url={poster} kind={kind} />
          </a>
          <div>
            <header>
              <a href={addressOf(withVersion(view, asset, version))}>{text.version(version)}</a>
              {pinsOn(asset, version).map((pin) => (
                <span key={pin} class="badge accent">
                  {pin}
                </span>
              ))}
              {asset.packedVersions.includes(version) && <span class="badge">{text.packed}</span>}
              {version !== asset.version && (
                <a
                  class="icon-button"
                  href={addressOf({ ...view, compare: String(version) })}
                  aria-label={`${text.compareWith} v${version}`}
                  title={text.compare}
                >
                  <Icon name="compare" />
                </a>
              )}
            </header>
            <p class="byline">
              {author && <span>{author}</span>}
              <time>{formatTime(time)}</time>
            </p>
            <Notes uri={asset.uri} version={version} notes={notes} />
          </div>
        </article>
      ))}
      {more}
    </section>
  );
}
