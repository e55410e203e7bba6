import { statSync } from 'node:fs';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionFolder } from './asset.ts';
import { resolveVersion } from './pin.ts';

/** Returns a check that throws if one of these versions has since been deleted, or a pull has given its number away. */
export function guardVersions(targets: readonly AssetVersion[]): () => void {
  const stampOf = ({ asset, version }: AssetVersion): string => {
    const { ino, mtimeMs } = statSync(versionFolder(asset, resolveVersion(asset, version)));
    return `${ino} ${mtimeMs}`;
  };
  const distinct = [
    ...new Map(targets.map((target) => [versionFolder(target.asset, target.version), target])).values(),
  ];
  const stamps = distinct.map(stampOf);
  return () => {
    const changed = distinct.find((target, index) => stampOf(target) !== stamps[index]);
    if (changed) throw new SqError('source-changed', text.sync.renumberedMeanwhile(changed.asset.uri, changed.version));
  };
}
