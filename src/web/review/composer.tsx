import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { REVIEW_LIMITS, type Status } from '../../repo/review/remark.ts';
import { ROLE_TO_SET } from '../../server/roles.ts';
import type { AssetDetails } from '../../server/schemas.ts';
import { useHasRole } from '../api.ts';
import { editAsset } from '../asset/edit.ts';
import { commaSeparated } from '../parts/fields.ts';
import { text } from '../text.ts';
import { BLANK, type Drafting } from './draft.ts';

/** Sends a form on Ctrl-Enter. */
export function sendOnEnter(event: KeyboardEvent): void {
  const { form } = event.currentTarget as HTMLTextAreaElement;
  if (event.key === 'Enter' && (event.metaKey || event.ctrlKey)) form?.requestSubmit();
}

/** Whatever has been written and drawn goes along with a status. A draft that is refused is kept. */
export function Composer({ asset, draft }: { asset: AssetDetails; draft: Drafting }): VNode {
  const words = text.review;
  const [isBusy, setIsBusy] = useState(false);
  const [reviewers, setReviewers] = useState('');
  const { frame, strokes } = draft;
  const isEmpty = draft.text.trim() === '' && strokes.length === 0;
  const send = async (status?: Status): Promise<void> => {
    if (isBusy || (isEmpty && !status)) return;
    const said = isEmpty ? {} : { text: draft.text, frame: frame || undefined, drawing: strokes };
    const asked = status === 'in-review' && { reviewers: commaSeparated(reviewers) };
    const [method, part] = status ? ['PUT', 'status'] : ['POST', 'comments'];
    setIsBusy(true);
    const uri = `${asset.uri}@${asset.version}`;
    if (await editAsset(method, part, { uri }, { ...said, ...asked, status })) draft.change(BLANK);
    setIsBusy(false);
  };
  const may = {
    approved: useHasRole(ROLE_TO_SET.approved),
    'changes-asked': useHasRole(ROLE_TO_SET['changes-asked']),
    'in-review': useHasRole(ROLE_TO_SET['in-review']),
  };
  const button = (status: Status): VNode | false =>
    may[status] &&
    asset.status !== status && (
      <button type="button" class="button" disabled={isBusy} onClick={() => send(status)}>
        {words.actions[status]}
      </button>
    );
  const submit = (event: Event): void => {
    event.preventDefault();
    send();
  };
  const attached = [frame > 0 && words.frame(frame), strokes.length > 0 && words.withDrawing].filter(Boolean);
  const request = asset.status !== 'approved' && button('in-review');
  return (
    <form class="composer" onSubmit={submit}>
      <textarea
        aria-label={words.commentOn(asset.version)}
        placeholder={words.commentOn(asset.version)}
        maxLength={REVIEW_LIMITS.characters}
        value={draft.text}
        onInput={(event) => draft.change({ text: event.currentTarget.value, shown: undefined })}
        onKeyDown={sendOnEnter}
      />
      <div class="actions">
        <button type="submit" class="button primary" disabled={isBusy || isEmpty}>
          {words.comment}
        </button>
        {button('changes-asked')}
        {button('approved')}
        <span class="hint">{attached.join(', ')}</span>
      </div>
      {request && (
        <div class="actions">
          {request}
          <input
            aria-label={words.reviewers}
            placeholder={words.reviewers}
            value={reviewers}
            onInput={(event) => setReviewers(event.currentTarget.value)}
            onKeyDown={(event) => {
              if (event.key !== 'Enter') return;
              event.preventDefault();
              send('in-review');
            }}
          />
        </div>
      )}
    </form>
  );
}
