import type { AssetVersion } from '../repo/asset.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { findRenderSource } from './render/source.ts';

export interface ShownFiles {
  uri: string;
  version: number;
  /** Within the version: its main file, or all members of a set or a sequence. */
  files: string[];
}

/** The files that a version's previews would show, which are also those that an application should open. */
export async function shownFiles(
  workspace: Workspace,
  { asset, version }: AssetVersion,
  file?: string,
): Promise<ShownFiles> {
  const { plan } = await findRenderSource(workspace, { source: `${asset.uri}@${version}`, file });
  return { uri: asset.uri, version, files: plan.files };
}
