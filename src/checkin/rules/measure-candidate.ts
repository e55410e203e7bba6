// Has the engine read a candidate's models and images, in a process of its own: no file can crash or hang the publish.

import { IMAGE_EXTENSION, MODEL_EXTENSION, removeScratchFolders } from '../../engine/client.ts';
import type { MeasureJob, Measurements } from '../../engine/types.ts';
import { builtFile } from '../../fileio/built-file.ts';
import { language, text } from '../../messages/text.ts';
import { isBlend } from '../../repo/records/manifest.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { runProgram } from '../run-program.ts';
import { type Candidate, filesOf } from './candidate.ts';
import { readableFiles } from './readable-files.ts';

type Wanted = Record<'triangles' | 'textures', boolean>;

const LIMITS = { seconds: 600, megabytes: 8192 };
const LONGEST_ANSWER = 256 * 2 ** 20;
const NEVER_TEXTURED = /\.(stl|obj|ply|abc|ste?p|ige?s|dxf)$/i;

/** Starts nothing if the rules ask for nothing that these files could have. */
export async function measureCandidate(
  workspace: Workspace,
  candidate: Candidate,
  wanted: Wanted,
  signal?: AbortSignal,
): Promise<Measurements> {
  const paths = filesOf(candidate).map(({ path }) => path);
  const images = wanted.textures ? paths.filter((path) => IMAGE_EXTENSION.test(path)) : [];
  const models = paths.flatMap((path) => {
    const needs = {
      triangles: wanted.triangles,
      textures: wanted.textures && !NEVER_TEXTURED.test(path),
    };
    const isModel = MODEL_EXTENSION.test(path) || isBlend({ path });
    const needed = (Object.keys(needs) as (keyof Wanted)[]).filter((need) => needs[need]);
    return isModel && needed.length > 0 ? [{ path, needed }] : [];
  });
  const nothing: Measurements = { models: [], textures: [], unreadable: [] };
  if (models.length + images.length === 0) return nothing;

  const job: MeasureJob = { ...(await readableFiles(workspace, candidate)), models, images, language };
  const { seconds, megabytes } = LIMITS;
  const args = [`--max-old-space-size=${megabytes}`, builtFile('measure-process.js'), `${process.pid}`, `${megabytes}`];
  const ended = await runProgram(process.execPath, args, { input: job, seconds, keep: LONGEST_ANSWER, signal });
  if (ended.status === 0) return JSON.parse(ended.stdout.slice(ended.stdout.lastIndexOf('\n') + 1)) as Measurements;
  if (ended.pid !== undefined) removeScratchFolders(ended.pid);
  const reason = text.automation.rules.measuringEnded(seconds, megabytes);
  return { ...nothing, unreadable: [{ needed: models[0]?.needed[0] ?? 'textures', reason }] };
}
