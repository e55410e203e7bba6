import { actingAs } from '../user/author.ts';
import { mergeAdmitted } from './admit-push.ts';
import { chunksOf } from './chunks.ts';
import { existingAsset, openAt } from './confine.ts';
import { want, write } from './incoming.ts';
import { describe, fingerprints, list, previews, read, version } from './offer.ts';
import { checked, type Operation, type Peer, PROTOCOL, type Request, type Response } from './protocol.ts';
import { claim } from './receive-claim.ts';
import { commit, reconcile } from './receive-version.ts';
import { remarks, review } from './reviews.ts';
import type { Site } from './site.ts';

type Handlers = {
  [Name in Operation]: (site: Site, request: Request<Name>) => Response<Name> | Promise<Response<Name>>;
};

const HANDLERS: Handlers = {
  greet: ({ repository }) => ({ protocol: PROTOCOL, name: repository.name }),
  list,
  fingerprints,
  describe,
  version,
  previews,
  async chunks({ repository, task }, { path, at, bits }) {
    using content = await openAt(existingAsset(repository, path), at);
    return { chunks: await chunksOf(content, bits, task.signal) };
  },
  read,
  remarks,
  review,
  reconcile,
  want,
  write,
  commit,
  merge: mergeAdmitted,
  claim,
};

/** Carries out a request from anywhere. The server calls this too, so both back ends behave alike. */
export async function answer<Name extends Operation>(
  site: Site,
  name: Name,
  request: unknown,
): Promise<Response<Name>> {
  site.task.signal?.throwIfAborted();
  const handle = async (): Promise<Response<Name>> =>
    HANDLERS[name](site, checked<Request<Name>>(name, 'request', request));
  return site.caller === undefined ? handle() : actingAs(site.caller, handle);
}

/** A repository on a disk that this machine can reach. */
export function folderPeer(site: Site): Peer {
  return {
    location: site.repository.root,
    call: async (name, request) => checked(name, 'response', await answer(site, name, request)),
  };
}
