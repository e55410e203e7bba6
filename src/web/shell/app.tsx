import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Repository, Session } from '../../server/schemas.ts';
import { lastBrowse, namesIn, type View, view } from '../address.ts';
import { apiUrl, session, useApi } from '../api.ts';
import { AssetPage } from '../asset/asset-page.tsx';
import { BrowsePage } from '../browse/browse-page.tsx';
import { listenForChanges } from '../live.ts';
import { Failure, Loading } from '../parts/notice.tsx';
import { Toasts } from '../parts/toast.tsx';
import { language } from '../preferences.ts';
import { InboxPage } from '../review/inbox-page.tsx';
import { useStore } from '../store.ts';
import { text } from '../text.ts';
import { Publishing } from '../upload/publishing.tsx';
import { Guest, isOpeningLink, LinkEnded, OpenLink } from './guest.tsx';
import { SignIn } from './sign-in.tsx';
import { TopBar } from './top-bar.tsx';

export function App(): VNode {
  useStore(language);
  const caller = useStore(session);
  const [isOpening, setIsOpening] = useState(isOpeningLink);
  const wasGuest = useRef(false);
  if (caller) wasGuest.current = caller.link !== undefined;
  const { data, error } = useApi<Session>(caller === null || isOpening ? undefined : apiUrl('/session'));
  useEffect(() => data && session.set(data), [data]);
  if (isOpening) return <OpenLink onDone={() => setIsOpening(false)} />;
  if (caller === null) return wasGuest.current ? <LinkEnded /> : <SignIn />;
  if (caller?.link) return <Guest name={caller.name ?? ''} link={caller.link} />;
  if (caller) return <Library />;
  return error ? <Failure error={error} /> : <Loading />;
}

function Library(): VNode {
  const shown = useStore(view);
  const { data: repositories = [] } = useApi<Repository[]>(apiUrl('/repositories'));
  useEffect(listenForChanges, []);
  const title = `${subjectOf(shown) ?? text.library} · sq`;
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <>
      <TopBar />
      <div class="pages">
        {/* It stays behind an asset's page, so that going back finds it as it was left. */}
        <BrowsePage view={lastBrowse} repositories={repositories} isHidden={shown.page !== 'browse'} />
        {shown.page === 'asset' && <AssetPage key={shown.uri} view={shown} />}
        {shown.page === 'inbox' && <InboxPage />}
      </div>
      <Publishing repositories={repositories} />
      <Toasts />
    </>
  );
}

function subjectOf(shown: View): string | undefined {
  if (shown.page === 'inbox') return text.review.inbox;
  return shown.page === 'asset' ? namesIn(shown.uri).at(-1) : shown.words || namesIn(shown.place).at(-1);
}
