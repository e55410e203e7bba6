import type { Asset } from './asset.ts';
import { type Identity, readIdentity, updateIdentity } from './records/identity.ts';
import { nextVersion } from './store/new-version.ts';

/** An asset from Squirrel gets its id here, and a record of the numbers that it has used. Needs the asset's lock. */
export function ensureIdentity(asset: Asset): Identity {
  return readIdentity(asset) ?? updateIdentity(asset, { highestVersion: nextVersion(asset) - 1 });
}
