import { loadBlendSurvey } from '../../engine/heavy.ts';
import { type BlendRecord, isBlend } from '../../repo/records/manifest.ts';
import type { SourceFile } from '../../repo/store/intake.ts';

/** For each file. A search needs no more, and a manifest is read by most commands. */
const MOST_MARKS = 5000;
const LONGEST_DESCRIPTION = 1000;

/** What a manifest keeps about the .blend files among these. The trace has warned of any that cannot be read. */
export async function readBlends(files: readonly SourceFile[], signal?: AbortSignal): Promise<BlendRecord[]> {
  const records: BlendRecord[] = [];
  for (const { path, location } of files.filter(isBlend)) {
    const { surveyBlend } = await loadBlendSurvey();
    const survey = await surveyBlend({ path, location, signal }).catch(() => signal?.throwIfAborted());
    if (!survey) continue;
    const marked = survey.marks.slice(0, MOST_MARKS);
    const assets = marked.map((mark) => ({ ...mark, description: mark.description.slice(0, LONGEST_DESCRIPTION) }));
    records.push({ from: path, assets });
  }
  return records;
}
