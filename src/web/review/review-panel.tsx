import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Post, REVIEW_LIMITS, type Review, type Thread } from '../../repo/review/remark.ts';
import type { AssetDetails } from '../../server/schemas.ts';
import { apiUrl, useApi, useHasRole } from '../api.ts';
import { editAsset } from '../asset/edit.ts';
import { submitted } from '../parts/fields.ts';
import { formatAge, formatTime, text } from '../text.ts';
import { Composer, sendOnEnter } from './composer.tsx';
import type { Drafting } from './draft.ts';
import { MarkedPicture, pictureAt } from './marked-picture.tsx';
import { StatusBadge } from './status-badge.tsx';

interface Props {
  asset: AssetDetails;
  draft: Drafting;
}

export function useReview(asset: AssetDetails | undefined): Review | undefined {
  const { data } = useApi<Review>(asset && apiUrl('/asset/review', { uri: `${asset.uri}@${asset.version}` }));
  return data?.version === asset?.version ? data : undefined;
}

export const countComments = ({ threads }: Review): number =>
  threads.flatMap((thread) => [thread, ...thread.replies]).filter((post) => post.text || post.drawing).length;

export function ReviewPanel({ review, ...props }: Props & { review?: Review }): VNode {
  const mayComment = useHasRole('comment');
  return (
    <section class="review">
      {review && review.warnings.length > 0 && <p class="warnings">{review.warnings.join('\n')}</p>}
      {review?.threads.length === 0 && <p class="hint">{text.review.noComments(review.version)}</p>}
      {review?.threads.map((thread) => (
        <ThreadView key={thread.id} thread={thread} mayReply={mayComment} {...props} />
      ))}
      {mayComment && <Composer {...props} />}
    </section>
  );
}

function ThreadView({ thread, mayReply, ...props }: Props & { thread: Thread; mayReply: boolean }): VNode {
  const [isReplying, setIsReplying] = useState(false);
  const beginReply = (): void => {
    props.draft.hold();
    setIsReplying(true);
  };
  return (
    <article class="thread">
      <PostView post={thread} {...props} />
      {thread.replies.map((reply) => (
        <PostView key={reply.id} post={reply} {...props} />
      ))}
      {isReplying && <ReplyForm asset={props.asset} replyTo={thread.id} onDone={() => setIsReplying(false)} />}
      {mayReply && !isReplying && (thread.text || thread.drawing) && (
        <button type="button" class="reply" onClick={beginReply}>
          {text.review.reply}
        </button>
      )}
    </article>
  );
}

function PostView({ post, asset, draft }: Props & { post: Post }): VNode {
  const words = text.review;
  const { id, author, via, time, status, reviewers, frame, drawing } = post;
  const url = drawing && pictureAt(asset, frame);
  const isShown = draft.shown?.id === id;
  const show = (): void => {
    draft.change({ shown: isShown ? undefined : post });
    // On a phone, the picture is far above.
    document.querySelector('.sketchpad .sheet')?.scrollIntoView({ block: 'nearest' });
  };
  return (
    <div class="post">
      <div>
        <header>
          <b title={via && words.writtenAs(author)}>{via ?? author}</b>
          <time title={formatTime(time)}>{formatAge(time)}</time>
          {status && <StatusBadge status={status} />}
          {reviewers && <span class="hint">{words.forReviewers(reviewers)}</span>}
          {frame && (
            <button type="button" class="badge" aria-pressed={isShown} onClick={show}>
              {words.frame(frame)}
            </button>
          )}
        </header>
        {post.text && <p dir="auto">{post.text}</p>}
        {drawing && !url && <p class="hint">{words.noPicture}</p>}
      </div>
      {url && (
        <button type="button" class="sketch" aria-label={words.showDrawing} aria-pressed={isShown} onClick={show}>
          <MarkedPicture url={url} strokes={drawing} />
        </button>
      )}
    </div>
  );
}

function ReplyForm({ asset, replyTo, onDone }: { asset: AssetDetails; replyTo: string; onDone: () => void }): VNode {
  const field = useRef<HTMLTextAreaElement>(null);
  const [isBusy, setIsBusy] = useState(false);
  useLayoutEffect(() => field.current?.focus(), []);
  const send = async (event: Event): Promise<void> => {
    const body = { text: submitted(event)('text'), replyTo };
    if (isBusy) return;
    setIsBusy(true);
    if (await editAsset('POST', 'comments', { uri: `${asset.uri}@${asset.version}` }, body)) onDone();
    else setIsBusy(false);
  };
  const { reply } = text.review;
  return (
    <form class="composer" onSubmit={send}>
      <textarea
        ref={field}
        name="text"
        aria-label={reply}
        maxLength={REVIEW_LIMITS.characters}
        required
        onKeyDown={sendOnEnter}
      />
      <div class="actions">
        <button type="submit" class="button primary" disabled={isBusy}>
          {reply}
        </button>
        <button type="button" class="button" onClick={onDone}>
          {text.cancel}
        </button>
      </div>
    </form>
  );
}
