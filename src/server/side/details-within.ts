import type { AssetDetails } from '../../repo/details.ts';
import { LATEST } from '../../repo/records/pin-links.ts';
import { type Limits, reachesUri, reachesVersion, withoutHiddenUris } from '../limits.ts';

/** Leaves out other assets that the caller does not reach; for a link, the server's disk and any other version too. */
export function detailsWithin(details: AssetDetails, limits?: Limits): AssetDetails {
  if (!limits) return details;
  const references = details.references.filter(({ uri }) => reachesUri(limits, `${uri}@1`));
  const warnings = details.preview.warnings.map((warning) => withoutHiddenUris(limits, warning));
  const copiedFrom = reachesUri(limits, `${details.copiedFrom?.uri}@1`) ? details.copiedFrom : null;
  if (!limits.isLink) return { ...details, references, copiedFrom, preview: { ...details.preview, warnings } };

  const isShown = (version: number): boolean => reachesVersion(limits, version);
  const versions = details.versions.filter(isShown);
  const latest = versions.at(-1) ?? 0;
  const pins = Object.fromEntries(
    Object.entries({ ...details.pins, [LATEST]: latest }).filter(([, at]) => isShown(at)),
  );
  // Each field is named, so that one that is added later is not shared until somebody has thought about it.
  const { uri, name, kind, keywords, metadata, poster, version, author, time, notes, assetNotes, packed } = details;
  return {
    ...{ uri, name, kind, keywords, metadata, poster, version, author, time, notes, assetNotes, packed },
    ...{ latest, versions, pins, references: [], path: '', versionPath: '', lock: null, trash: [], copiedFrom: null },
    base: details.base !== null && isShown(details.base) ? details.base : null,
    packedVersions: details.packedVersions.filter(isShown),
    lockedPins: details.lockedPins.filter((pin) => pin in pins),
    files: details.files,
    bytes: details.bytes,
    status: details.status,
    facts: details.facts,
    preview: { ...details.preview, warnings: [] },
    history: details.history.filter((entry) => isShown(entry.version)),
  };
}
