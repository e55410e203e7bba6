// What somebody sees who has come by a link: one asset, and nothing of the library.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../../server/schemas.ts';
import { type AssetView, go, namesIn, view } from '../address.ts';
import { type ApiError, apiUrl, call, session } from '../api.ts';
import { AssetPage } from '../asset/asset-page.tsx';
import { listenForChanges } from '../live.ts';
import { IconButton } from '../parts/icon.tsx';
import { Loading, Notice } from '../parts/notice.tsx';
import { Toasts } from '../parts/toast.tsx';
import { useStore } from '../store.ts';
import { formatTime, text } from '../text.ts';
import { Settings } from './settings.tsx';

export const isOpeningLink = (): boolean => location.pathname === '/share';

/** Trades the secret in the address for a cookie. */
export function OpenLink({ onDone }: { onDone: () => void }): VNode {
  const [error, setError] = useState<ApiError>();
  useEffect(() => {
    call<Session>('POST', apiUrl('/session'), { body: { token: location.hash.slice(1) } }).then((caller) => {
      session.set(caller);
      go({ page: 'asset', uri: caller.link?.uri ?? '' }, 'replace');
      onDone();
    }, setError);
  }, []);
  if (!error) return <Loading />;
  return <LinkEnded why={error.code === 'unauthorized' ? undefined : error.message} />;
}

export function LinkEnded({ why }: { why?: string }): VNode {
  return (
    <Notice icon="link" title={why ? text.failed : text.review.linkEnded}>
      <p role="alert">{why ?? text.review.linkEndedHint}</p>
    </Notice>
  );
}

export function Guest({ name, link }: { name: string; link: NonNullable<Session['link']> }): VNode {
  const shown = useStore(view);
  const [showsSettings, setShowsSettings] = useState(false);
  const { uri, version, expires } = link;
  useEffect(listenForChanges, []);
  useEffect(() => {
    document.title = `${namesIn(uri ?? '').at(-1) ?? text.review.link} · sq`;
  }, [uri]);
  // Whatever the address says, there is only one asset, which may have been moved or renumbered.
  const { tab, ...chosen }: Partial<AssetView> = shown.page === 'asset' ? shown : {};
  return (
    <>
      <header class="top-bar guest-bar">
        <span class="logo" />
        <p class="byline">
          <span>{text.review.sharedWith(name)}</span>
          {expires && <time class="wide">{text.review.until(formatTime(expires))}</time>}
        </p>
        <IconButton icon="settings" label={text.settings} onClick={() => setShowsSettings(true)} />
        {showsSettings && <Settings onClose={() => setShowsSettings(false)} />}
      </header>
      <div class="pages">
        {uri ? <AssetPage view={{ ...(version === null && chosen), page: 'asset', uri, tab }} /> : <LinkEnded />}
      </div>
      <Toasts />
    </>
  );
}
