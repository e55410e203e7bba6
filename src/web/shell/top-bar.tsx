import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { go, lastBrowse, view } from '../address.ts';
import { useCanWrite, useHasRole } from '../api.ts';
import { focusGrid } from '../browse/grid.tsx';
import { isConnected } from '../live.ts';
import { Icon, IconButton } from '../parts/icon.tsx';
import { InboxLink } from '../review/inbox-page.tsx';
import { useShortcuts } from '../shortcuts.ts';
import { useStore } from '../store.ts';
import { text } from '../text.ts';
import { beginPublishing } from '../upload/publishing.tsx';
import { Settings } from './settings.tsx';

export function TopBar(): VNode {
  const [showsSettings, setShowsSettings] = useState(false);
  const canWrite = useCanWrite();
  const mayComment = useHasRole('comment');
  const isLive = useStore(isConnected);
  const publishLabel = useStore(view).page === 'asset' ? text.newVersion : text.publish;
  useShortcuts({ '?': () => setShowsSettings(true), p: canWrite && (() => beginPublishing()) });
  return (
    <header class="top-bar">
      <a class="brand" href="/" aria-label={text.library}>
        <span class="logo" />
        <span class="wide">sq</span>
      </a>
      <SearchBox />
      <div class="top-actions">
        {!isLive && (
          <span class="badge warn offline" role="status">
            {text.reconnecting}
          </span>
        )}
        {canWrite ? (
          <button type="button" class="button" aria-label={publishLabel} onClick={() => beginPublishing()}>
            <Icon name="upload" />
            <span class="wide">{publishLabel}</span>
          </button>
        ) : (
          !mayComment && <span class="badge wide">{text.readOnly}</span>
        )}
        <InboxLink />
        <IconButton icon="settings" label={text.settings} onClick={() => setShowsSettings(true)} />
      </div>
      {showsSettings && <Settings onClose={() => setShowsSettings(false)} />}
    </header>
  );
}

function SearchBox(): VNode {
  const shown = useStore(view);
  const input = useRef<HTMLInputElement>(null);
  const words = shown.page === 'browse' ? shown.words : '';
  // One search is one step of the history, however many keys it took.
  const search = (typed: string): void => go({ ...lastBrowse, words: typed }, words === '' ? 'push' : 'replace');
  const focus = (): void => {
    input.current?.focus();
    input.current?.select();
  };
  useShortcuts({ '/': focus });

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing || !['Escape', 'Enter', 'ArrowDown'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'Escape' && words !== '') search('');
    else input.current?.blur();
    if (event.key !== 'Escape') focusGrid();
  };
  return (
    <search class="search-box">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        value={words}
        aria-label={text.search}
        placeholder={text.searchHint}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onInput={(event) => search(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {words ? (
        <IconButton icon="close" label={text.clearSearch} onClick={() => search('')} />
      ) : (
        <kbd class="wide">/</kbd>
      )}
    </search>
  );
}
