import type { AssetDetails, Subject } from '../../server/schemas.ts';

export interface Comparison {
  other: AssetDetails;
  /** How much of the width shows the other version, in percent. */
  wipe: number;
  onWipe: (percent: number) => void;
}

/** What each way of looking at a version is given. It draws a `.stage`, and its own controls below that. */
export interface ViewProps {
  asset: AssetDetails;
  subject?: Subject;
  comparison?: Comparison;
  /** Otherwise only the stored previews can be shown. */
  mayDownload: boolean;
}

export const versionUri = ({ uri, version }: AssetDetails): string => `${uri}@${version}`;
