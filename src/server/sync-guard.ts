// Roles and limits for the operations of a transfer. What an operation finds by itself is limited by `Site.within`.
import { foldName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { assetAt } from '../repo/asset.ts';
import { checkRemark } from '../repo/review/check-remark.ts';
import type { Remark } from '../repo/review/remark.ts';
import { answer } from '../repo/sync/folder-peer.ts';
import { checked, OPERATIONS, type Operation, type Request, type Response, type Use } from '../repo/sync/protocol.ts';
import { isReached, type Site } from '../repo/sync/site.ts';
import { type Access, type Caller, hearsComments } from './access.ts';
import { Refusal } from './failures.ts';
import { reachesUri, withoutHiddenUris } from './limits.ts';
import { includesRole, ROLE_TO_SET, type Role } from './roles.ts';

/** These answer for any path, and say that nothing is there. Every other operation is refused outside the limits. */
const LOOKING: readonly Operation[] = ['greet', 'list', 'fingerprints', 'describe'];

export const roleFor = (name: Operation): Role =>
  name === 'review' ? 'comment' : OPERATIONS[name].scope === 'read' ? 'view' : 'publish';

/** As `answer`, within what the caller may do. */
export async function answerCaller(
  { access, caller }: { access: Access; caller: Caller },
  open: Site,
  name: Operation,
  message: unknown,
): Promise<Response<Operation>> {
  const { limits, role } = caller;
  const site = { ...open, within: limits?.places, keepsLockedPins: !includesRole(role, 'admin') };
  if (limits?.version !== undefined) throw new Refusal('forbidden', text.access.oneVersionOnly);
  if (limits?.downloads === false) throw new Refusal('forbidden', text.access.noDownloads);
  const request = checked<{ path?: string; yields?: string; force?: boolean }>(name, 'request', message);
  const asset = assetAt(site.repository, request.path ?? '');
  if (!LOOKING.includes(name) && !isReached(site, asset)) {
    const isRead = OPERATIONS[name].scope === 'read';
    throw new SqError(
      'not-found',
      isRead ? text.storage.assetUnknown(asset.uri) : text.access.outsideLimits(asset.uri),
    );
  }
  // The first renumbers the server's own versions, which no push asks for. The second breaks a colleague's lock.
  if (request.yields === 'receiver' || request.force) access.require(caller, 'admin');
  if (name === 'remarks' && !hearsComments(caller)) access.require(caller, 'comment');
  if (name === 'describe' && limits) return withoutStudioTalk(caller, await answer(site, name, request));
  if (name === 'review') return takeRemarks(site, caller, request as Request<'review'>);
  if (name === 'commit' && limits)
    return answer(site, name, withoutHiddenUses(site, caller, request as Request<'commit'>));
  return answer(site, name, request);
}

/** Lines of the log are left out and not altered, or they would come back as new ones. */
function withoutStudioTalk(caller: Caller, { asset, wasDeleted }: Response<'describe'>): Response<'describe'> {
  const { limits } = caller;
  if (!asset) return { asset, wasDeleted };
  const log = limits?.isLink ? [] : asset.log.filter(({ text }) => withoutHiddenUris(limits, text) === text);
  return { asset: { ...asset, log, reviews: hearsComments(caller) ? asset.reviews : {} }, wasDeleted };
}

/** A reference would have the server draw what it leads to, and keep that from being deleted. */
function withoutHiddenUses(site: Site, { limits }: Caller, request: Request<'commit'>): Request<'commit'> {
  const isShown = ({ assetPath, versionId, uri }: Use): boolean =>
    versionId !== undefined &&
    (assetPath === undefined ? reachesUri(limits, uri) : isReached(site, assetAt(site.repository, assetPath)));
  return { ...request, version: { ...request.version, references: request.version.references.filter(isShown) } };
}

/** A clone can write any name and any status, so the token vouches for both. */
async function takeRemarks(
  site: Site,
  { name, role }: Caller,
  request: Request<'review'>,
): Promise<Response<'review'>> {
  const arrived = request.remarks.map((remark) => checkRemark(Object(remark)));
  const maySet = ({ status }: Remark): boolean => !status || includesRole(role, ROLE_TO_SET[status]);
  const remarks = arrived.filter(maySet).map(({ via: _claimed, ...remark }) => {
    return name === null || foldName(name) === foldName(remark.author) ? remark : { ...remark, via: name };
  });
  const { version, added, warnings } = await answer(site, 'review', { ...request, remarks });
  const asset = assetAt(site.repository, request.path);
  const { approvalRefused, requestRefused } = text.review;
  const refusals = arrived
    .filter((remark) => !maySet(remark))
    .map(({ status }) => (status === 'approved' ? approvalRefused : requestRefused)(`${asset.uri}@${version}`));
  return { version, added, warnings: [...refusals, ...warnings] };
}
