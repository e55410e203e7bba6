// What waits for somebody, and what has changed. The cache says where to look, and the remarks are read from the disk.
import { foldName } from '../../fileio/paths.ts';
import { type AssetVersion, assetAt } from '../asset.ts';
import type { AssetRecord, VersionRecord } from '../cache/asset-record.ts';
import type { Cache } from '../cache/cache.ts';
import { parseStored } from '../cache/database.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { readLineage } from '../records/lineage.ts';
import { readThumbnails } from '../records/preview-record.ts';
import { REVIEW_KEY, TIME_KEY } from '../search/properties.ts';
import type { Inbox, InboxItem, Remark } from './remark.ts';
import { readRemarks } from './remark-files.ts';
import { threadsOf } from './review.ts';
import { standingStatuses } from './status.ts';

export interface Reader {
  name: string;
  /** Whether a review that names no reviewer waits for them. */
  mayApprove: boolean;
}

interface Known extends AssetVersion {
  record: VersionRecord;
  /** The asset's later versions. */
  later: VersionRecord[];
}

type Event = Pick<InboxItem, 'what' | 'author' | 'time' | 'text'> & { target: AssetVersion };

const DEFAULT_CHANGES = 50;
const EXCERPT = 300;

export function readInbox(caches: readonly Cache[], reader: Reader, limit = DEFAULT_CHANGES): Inbox {
  const versions = caches.flatMap((cache) => versionsOfNote(cache, limit));
  const reviewed = versions.filter(({ record }) => record.review);
  const published = versions.map((target): Event => {
    const { author, time, notes } = target.record;
    return { target, what: 'published', author, time, text: notes };
  });
  const lately = newest(reviewed, ({ record }) => record.review?.time ?? '', limit);
  const said = lately.flatMap((target) => readRemarks(target).remarks.map((remark) => eventOf(target, remark)));
  const waiting = reviewed.flatMap((target) => waitingIn(target, reader) ?? []);
  return {
    user: reader.name,
    waiting: newest(waiting, ({ time }) => time, waiting.length)
      .reverse()
      .map(itemOf),
    changes: newest([...published, ...said], ({ time }) => time, limit).map(itemOf),
  };
}

/** The versions of every asset with a remark, and of those that were published to last. */
function versionsOfNote(cache: Cache, limit: number): Known[] {
  const sql = `SELECT path, record FROM assets WHERE id IN (SELECT asset FROM properties WHERE key = ?
    UNION SELECT asset FROM (SELECT asset FROM properties WHERE key = ? ORDER BY value DESC LIMIT ?))`;
  const rows = cache.read((database) =>
    database.rows<{ path: string; record: string }>(
      sql,
      REVIEW_KEY,
      TIME_KEY,
      Math.min(limit, Number.MAX_SAFE_INTEGER),
    ),
  );
  return rows.flatMap(({ path, record }) => {
    const [asset, { versions }] = [assetAt(cache.repository, path), parseStored<AssetRecord>(record)];
    return versions.map((each, at) => ({
      asset,
      version: each.version,
      record: each,
      get later(): VersionRecord[] {
        return versions.slice(at + 1);
      },
    }));
  });
}

/**
 * A review waits until it has a verdict, or a later version has a status. Changes that were asked for, and comments,
 * wait until there is a later version; comments also until the reader has spoken, or the version is approved.
 */
function waitingIn(target: Known, { name, mayApprove }: Reader): Event | undefined {
  const { record, later } = target;
  const status = record.review?.status;
  const isLatest = later.length === 0;
  const isOpen = status === 'in-review' && !later.some(({ review }) => review?.status);
  if (!isLatest && !isOpen) return undefined;

  const isMe = (other?: string | null): boolean => typeof other === 'string' && foldName(other) === foldName(name);
  const isMine = ({ author, via }: Remark): boolean => isMe(author) || isMe(via);
  const { remarks } = readRemarks(target);
  const standing = standingStatuses(remarks).at(-1);
  const isMyWork =
    isMe(record.author) ||
    isMe(unlessDamaged(() => readLineage(target.asset, target.version))?.pushedBy) ||
    remarks.some((each) => each.status === 'in-review' && isMine(each));
  if (standing && isOpen && (standing.reviewers?.some(isMe) ?? (mayApprove && !isMine(standing)))) {
    return eventOf(target, standing);
  }
  if (standing?.status === 'changes-asked' && isMyWork) return eventOf(target, standing);

  const settled = remarks.findLastIndex((each) => isMine(each) || each.status === 'approved');
  const myThreads = threadsOf(remarks).filter((thread) => [thread, ...thread.replies].some(isMine));
  const hasJudged = remarks.some((each) => each.status && isMine(each));
  const concernsMe = ({ replyTo }: Remark): boolean =>
    isMyWork || (replyTo === undefined ? hasJudged : myThreads.some(({ id }) => id === replyTo));
  const unanswered = remarks.slice(settled + 1).findLast((each) => !each.status && concernsMe(each));
  return isLatest && unanswered ? eventOf(target, unanswered) : undefined;
}

function eventOf(target: AssetVersion, { status, author, via, time, text = '' }: Remark): Event {
  return { target, what: status ?? 'comment', author: via ?? author, time, text };
}

function itemOf({ target: { asset, version }, text, ...event }: Event): InboxItem {
  const excerpt = text.length > EXCERPT ? `${text.slice(0, EXCERPT).replace(/[\ud800-\udbff]$/, '')}…` : text;
  return { uri: asset.uri, version, ...event, text: excerpt, poster: readThumbnails(asset, version).poster };
}

function newest<T>(items: readonly T[], timeOf: (item: T) => string, count: number): T[] {
  const timed = items.map((item) => ({ item, time: Date.parse(timeOf(item)) || 0 }));
  return timed
    .sort((a, b) => b.time - a.time)
    .slice(0, count)
    .map(({ item }) => item);
}
