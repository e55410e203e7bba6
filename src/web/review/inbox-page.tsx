import type { VNode } from 'preact';
import type { Inbox, InboxItem } from '../../repo/review/remark.ts';
import { addressOf, namesIn } from '../address.ts';
import { apiUrl, useApi } from '../api.ts';
import { Icon } from '../parts/icon.tsx';
import { Failure, Loading } from '../parts/notice.tsx';
import { Poster } from '../parts/poster.tsx';
import { formatAge, formatNumber, formatTime, text } from '../text.ts';
import { StatusBadge } from './status-badge.tsx';

export function InboxPage(): VNode {
  const { data, error } = useApi<Inbox>(apiUrl('/inbox'));
  const words = text.review;
  return (
    <main class="page inbox">
      {error ? <Failure error={error} /> : !data && <Loading />}
      {data && <Items title={words.waiting} items={data.waiting} otherwise={words.nothingWaits} />}
      {data && <Items title={words.changes} items={data.changes} otherwise={words.nothingChanged} />}
    </main>
  );
}

/** For the top bar. It counts what waits. */
export function InboxLink(): VNode {
  const count = useApi<Inbox>(apiUrl('/inbox', { limit: 0 })).data?.waiting.length ?? 0;
  const label = text.review.inbox;
  return (
    <a class="icon-button inbox-link" href={addressOf({ page: 'inbox' })} aria-label={label} title={label}>
      <Icon name="inbox" />
      {count > 0 && <span>{formatNumber(count)}</span>}
    </a>
  );
}

function Items({ title, items, otherwise }: { title: string; items: readonly InboxItem[]; otherwise: string }): VNode {
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {items.length === 0 && <p class="hint">{otherwise}</p>}
      {items.map(({ uri, version, what, author, time, text: said, poster }, at) => (
        <a
          key={at}
          class="inbox-item"
          title={uri}
          href={addressOf({
            page: 'asset',
            uri,
            version: String(version),
            tab: what === 'published' ? undefined : 'review',
          })}
        >
          <Poster url={poster} />
          <div>
            <header>
              <b class="label">{namesIn(uri).at(-1)}</b>
              <span class="count">v{version}</span>
              <StatusBadge status={what} />
            </header>
            {said && <p class="label">{said}</p>}
            <p class="byline">
              {author && <span>{author}</span>}
              <time title={formatTime(time)}>{formatAge(time)}</time>
            </p>
          </div>
        </a>
      ))}
    </section>
  );
}
