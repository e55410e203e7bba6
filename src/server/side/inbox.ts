import { type Reader, readInbox } from '../../repo/review/inbox.ts';
import type { Inbox, InboxItem } from '../../repo/review/remark.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Limits } from '../limits.ts';
import { pictureLink } from '../links.ts';
import { cachesWithin } from './excerpts.ts';

export async function inbox(workspace: Workspace, reader: Reader, limit: number, limits?: Limits): Promise<Inbox> {
  const { user, waiting, changes } = readInbox(await cachesWithin(workspace, limits), reader, limit);
  const withLink = (item: InboxItem): InboxItem => ({
    ...item,
    poster: item.poster && pictureLink(item.uri, item.version, item.poster),
  });
  return { user, waiting: waiting.map(withLink), changes: changes.map(withLink) };
}
