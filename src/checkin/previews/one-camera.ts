import type { JobOf } from '../../engine/types.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { previewJob } from './previews.ts';
import type { PreviewChoices } from './settings.ts';

/**
 * The job that draws two versions with one camera. Absent unless both are models: a poster frames each of those by
 * itself, and so hides a change of size. All other previews have a camera that is fixed, or is part of the file.
 */
export async function comparisonJob(
  workspace: Workspace,
  [from, to]: readonly [AssetVersion, AssetVersion],
  choices: PreviewChoices,
): Promise<JobOf<'compareModels'> | undefined> {
  const [before, after] = [await previewJob(workspace, from, choices), await previewJob(workspace, to, choices)];
  const areModels = [before, after].every(
    ({ job: { plan } }) => ['model', 'blend'].includes(plan.previewer) && ['model', 'scene'].includes(plan.kind),
  );
  return areModels ? { sides: [before.job, after.job] } : undefined;
}
