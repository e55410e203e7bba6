import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { AssetDetails, Share } from '../../server/schemas.ts';
import { apiUrl, call, refresh, session, useApi } from '../api.ts';
import { copy } from '../asset/clipboard.ts';
import { Dialog } from '../parts/dialog.tsx';
import { submitted } from '../parts/fields.ts';
import { Icon, IconButton } from '../parts/icon.tsx';
import { formatTime, text } from '../text.ts';

export function ShareButton({ asset }: { asset: AssetDetails }): VNode {
  // The version that was on the page when the dialog opened, whatever is published meanwhile.
  const [shared, setShared] = useState<AssetDetails>();
  return (
    <>
      <button type="button" class="button" onClick={() => setShared(asset)}>
        <Icon name="link" />
        {text.review.share}
      </button>
      {shared && <ShareDialog asset={shared} onClose={() => setShared(undefined)} />}
    </>
  );
}

function ShareDialog({ asset, onClose }: { asset: AssetDetails; onClose: () => void }): VNode {
  const words = text.review;
  const { uri, version } = asset;
  const { data: shares = [] } = useApi<Share[]>(apiUrl('/asset/shares', { uri }));
  const [link, setLink] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const report = (error: unknown): void => setProblem(messageOf(error));
  const create = (event: Event): void => {
    const field = submitted(event);
    const [comments, downloads] = [field('comments') !== '', field('downloads') !== ''];
    const body = { guest: field('guest') || undefined, days: Number(field('days')), comments, downloads };
    call<{ link: string }>('POST', apiUrl('/asset/shares', { uri: field('uri') }), { body }).then((made) => {
      setLink(location.origin + made.link);
      setProblem(undefined);
      refresh();
    }, report);
  };
  const revoke = (name: string): unknown =>
    call('DELETE', apiUrl('/asset/shares', { uri, name })).then(refresh, report);
  return (
    <Dialog title={words.shareTitle(asset.name)} onClose={onClose}>
      {link ? (
        <div class="share-form">
          <input readOnly aria-label={words.link} value={link} onFocus={(event) => event.currentTarget.select()} />
          <p class="hint">{words.copyNow}</p>
          <button type="button" class="button primary" onClick={() => copy(link)}>
            <Icon name="copy" />
            {text.copyLink}
          </button>
        </div>
      ) : (
        <form class="share-form" onSubmit={create}>
          <label>
            {words.shows}
            <select name="uri">
              <option value={`${uri}@${version}`}>{text.version(version)}</option>
              <option value={uri}>{words.everyVersion}</option>
            </select>
          </label>
          <label>
            {words.guest}
            <input name="guest" placeholder={words.guestHint} autocomplete="off" />
          </label>
          <label>
            {words.days}
            <input name="days" type="number" min={1} max={365} defaultValue={7} required />
          </label>
          <label>
            {words.mayComment}
            <input name="comments" type="checkbox" />
          </label>
          <label>
            {words.mayDownload}
            <input name="downloads" type="checkbox" />
          </label>
          <button type="submit" class="button primary">
            {words.makeLink}
          </button>
        </form>
      )}
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
      {session.value?.name === null && <p class="warnings">{words.onlyHere}</p>}
      {shares.length > 0 && (
        <section class="shares" aria-label={words.links}>
          <h3>{words.links}</h3>
          {shares.map((share) => (
            <div key={share.name}>
              <p>
                <b>{share.guest}</b> <span class="hint">{summaryOf(share)}</span>
              </p>
              <IconButton icon="close" label={words.revoke(share.guest)} onClick={() => revoke(share.name)} />
            </div>
          ))}
        </section>
      )}
    </Dialog>
  );
}

function summaryOf({ version, comments, downloads, expires }: Share): string {
  const words = text.review;
  const rights = [comments && words.mayComment, downloads && words.mayDownload];
  const what = version === null ? words.everyVersion : text.version(version);
  return [what, ...rights, expires && words.until(formatTime(expires))].filter(Boolean).join(' · ');
}
