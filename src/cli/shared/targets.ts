// The assets that a command is about. All are found before any is changed.
import type { Asset, AssetVersion } from '../../repo/asset.ts';
import { changeAsset } from '../../repo/change.ts';
import { locateAsset, locateVersion, locateWholeAsset } from '../../repo/locate.ts';
import type { Output, Session } from '../command.ts';
import { required, uriOf, urisOf } from './options.ts';

type OneUri = { uri?: string; words: readonly string[] };
type ManyUris = { uri: readonly string[]; words: readonly string[] };

/** For commands that delete, which never take the asset from the folder they are run in. */
export const namedUri = (args: OneUri): string => required(uriOf(args), 'URI');

export const namedUris = (args: ManyUris): string[] => urisOf(args).map((uri) => required(uri, 'URI'));

export const versionOf = (args: OneUri & { version?: string }, { workspace }: Session): Promise<AssetVersion> =>
  locateVersion(workspace, uriOf(args), args.version);

export const wholeAsset = ({ workspace }: Session, uri?: string): Promise<Asset> => locateWholeAsset(workspace, uri);

/** Each asset once, after it has passed `check`. */
export async function findEach(
  session: Session,
  uris: readonly (string | undefined)[],
  check?: (asset: Asset) => void,
): Promise<Asset[]> {
  const assets = new Map<string, Asset>();
  for (const uri of uris) {
    const { asset } = await locateAsset(session.workspace, uri);
    check?.(asset);
    assets.set(asset.folder, asset);
  }
  return [...assets.values()];
}

/** Changes each asset once, after every one has been found and has passed `check`. */
export async function changeEach<Result>(
  session: Session,
  uris: readonly (string | undefined)[],
  change: (asset: Asset) => Result,
  check?: (asset: Asset) => void,
): Promise<Result[]> {
  const assets = await findEach(session, uris, check);
  const results: Result[] = [];
  for (const asset of assets) results.push(await changeAsset(asset, () => change(asset), session));
  return results;
}

/** A line for each result. The JSON is one object for one asset, and a list for several. */
export function lineEach<Result>(results: Result[], line: (result: Result) => string): Output {
  return { json: results.length === 1 ? results[0] : results, lines: () => results.map(line) };
}
