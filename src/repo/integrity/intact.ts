// Damaged content must never be passed on as if it were good.
import { ignoringAsync, MISSING } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Digest } from '../records/manifest.ts';
import type { VersionFile } from '../records/version-files.ts';
import { sha256InName } from '../store/digest.ts';

/** From the manifest, or else from the object's name. Nothing says what Squirrel's objects should hold. */
export const expectedSha256 = (file: VersionFile): string | undefined => file.sha256 ?? sha256InName(file.object ?? '');

/** Hashes a stored file with `read`, and throws if it is missing or not what it should be. `uri` is for the message. */
export async function intactDigest(
  uri: string,
  file: VersionFile,
  read: (location: string) => Promise<Digest>,
): Promise<Digest> {
  const digest = await ignoringAsync(MISSING, () => read(file.location));
  if (digest && digest.sha256 === (expectedSha256(file) ?? digest.sha256)) return digest;
  throw new SqError('damaged', text.storage.contentDamaged(file.path, uri));
}
