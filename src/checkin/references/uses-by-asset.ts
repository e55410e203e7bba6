import { versionName } from '../../repo/asset.ts';
import type { Reference } from '../../repo/records/manifest.ts';
import { ReferencedAssets } from '../../repo/referenced-assets.ts';
import type { Workspace } from '../../repo/user/workspace.ts';

/** The versions that are used of each asset, under its present URI, so that a move is no difference. */
export async function usesByAsset(
  workspace: Workspace,
  references: readonly Reference[],
): Promise<Record<string, string[]>> {
  const referenced = new ReferencedAssets(workspace);
  const uses: Record<string, string[]> = {};
  for (const reference of references) {
    const uri = (await referenced.asset(reference))?.uri ?? reference.uri;
    const use = versionName(reference.version) + (reference.pin ? ` (${reference.pin})` : '');
    uses[uri] = [...new Set([...(uses[uri] ?? []), use])].sort();
  }
  return uses;
}
