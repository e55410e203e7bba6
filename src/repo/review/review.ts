import { randomBytes } from 'node:crypto';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../asset.ts';
import { resolveVersion } from '../pin.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { readPreviewRecord, readThumbnails } from '../records/preview-record.ts';
import { thisAuthor } from '../user/author.ts';
import { checkDraft, checkRemark } from './check-remark.ts';
import type { Draft, Post, Remark, Review, Thread } from './remark.ts';
import { readRemarks, saveRemarks } from './remark-files.ts';
import { standingStatuses, statusIn } from './status.ts';

/** A version's status, and all that was said about it. */
export function readReview(target: AssetVersion): Review {
  const { remarks, warnings } = readRemarks(target);
  const pictureAt = picturesOf(target);
  const posts = remarks.map((remark): Post => {
    const isRedrawn = remark.picture !== undefined && remark.picture !== pictureAt(remark.frame);
    return isRedrawn ? { ...remark, isRedrawn } : remark;
  });
  const { asset, version } = target;
  return { uri: asset.uri, version, status: statusIn(remarks) ?? null, threads: threadsOf(posts), warnings };
}

/** A reply whose thread has not arrived begins one of its own. */
export function threadsOf(posts: readonly Post[]): Thread[] {
  const openers = new Set(posts.flatMap(({ id, replyTo }) => (replyTo === undefined ? id : [])));
  const isReply = ({ replyTo }: Post): boolean => replyTo !== undefined && openers.has(replyTo);
  const threads = new Map<string | undefined, Thread>();
  for (const post of posts.filter((each) => !isReply(each))) threads.set(post.id, { ...post, replies: [] });
  for (const post of posts.filter(isReply)) threads.get(post.replyTo)?.replies.push(post);
  return [...threads.values()];
}

/** `draft.replyTo` may be just the start of an id. Needs the asset's lock. */
export function addRemark(target: AssetVersion, { replyTo, ...rest }: Draft): Remark {
  const draft = checkDraft(rest);
  resolveVersion(target.asset, target.version);
  const { remarks } = readRemarks(target);
  if (draft.drawing) checkFrame(target, draft.frame);
  const remark = checkRemark({
    ...draft,
    id: randomBytes(8).toString('hex'),
    author: thisAuthor(),
    time: new Date().toISOString(),
    replyTo: replyTo === undefined ? undefined : threadOf(target, remarks, replyTo),
    replaces: draft.status && standingStatuses(remarks).map(({ id }) => id),
    picture: draft.drawing && picturesOf(target)(draft.frame),
  });
  saveRemarks(target, [remark]);
  return remark;
}

/** An answer to a reply joins the same thread. */
function threadOf({ asset, version }: AssetVersion, remarks: readonly Remark[], start: string): string {
  const found = remarks.filter(({ id }) => start !== '' && id.startsWith(start));
  if (found.length === 1) return found[0].replyTo ?? found[0].id;
  if (found.length > 1) throw new SqError('ambiguous', text.review.remarkAmbiguous(start));
  throw new SqError('not-found', text.review.remarkUnknown(start, `${asset.uri}@${version}`));
}

function checkFrame({ asset, version }: AssetVersion, frame = 0): void {
  const count = readThumbnails(asset, version).frames.length;
  if (frame > count) throw new SqError('usage', text.review.frameUnknown(frame, count));
}

/** The hash of a rendered frame, or without a number, of the poster. */
function picturesOf({ asset, version }: AssetVersion): (frame?: number) => string | undefined {
  const record = unlessDamaged(() => readPreviewRecord(asset, version));
  return (frame) => /^[0-9a-f]{64}/.exec((frame ? record?.frames[frame - 1] : record?.poster) ?? '')?.[0];
}
