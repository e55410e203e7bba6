import type { ComponentChildren, VNode } from 'preact';
import { addressOf, lastBrowse, type View } from '../address.ts';
import { type ApiError, refresh } from '../api.ts';
import { text } from '../text.ts';
import { Icon, type IconName } from './icon.tsx';

/** Fills a page that has nothing else to show. */
export function Notice(props: { icon: IconName; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="notice">
      <span class="notice-sign">
        <Icon name={props.icon} />
      </span>
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

/** `instead` is where to go if what was asked for is missing. By default that is back to the library. */
export function Failure({ error, instead }: { error: ApiError; instead?: { view: View; label: string } }): VNode {
  const isMissing = error.code === 'not-found';
  return (
    <Notice icon={isMissing ? 'search' : 'warning'} title={isMissing ? text.notFound : text.failed}>
      <p role="alert">{error.message}</p>
      {isMissing ? (
        <a class="button" href={addressOf(instead?.view ?? lastBrowse)}>
          {instead?.label ?? text.toLibrary}
        </a>
      ) : (
        <button type="button" class="button" onClick={refresh}>
          {text.retry}
        </button>
      )}
    </Notice>
  );
}

/** The style sheet keeps it out of sight for a moment, so that a quick answer shows no flash of it. */
export function Loading({ hint }: { hint?: string }): VNode {
  return (
    <div class="notice loading" role="status">
      <span class="spinner" />
      <p>{text.loading}</p>
      {hint && <p class="late">{hint}</p>}
    </div>
  );
}
