// Has the engine read a candidate's models and images, in a process of its own: no file can crash or hang the publish.

import type { AssetFile, FileLink } from '../../engine/formats/asset-files.ts';
import { IMAGE_EXTENSION } from '../../engine/formats/images/image-format.ts';
import type { MeasureJob, Measurements } from '../../engine/measure.ts';
import { removeScratchFolders } from '../../engine/process/scratch-folder.ts';
import { builtFile } from '../../fileio/built-file.ts';
import { language, text } from '../../messages/text.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { MODEL_EXTENSION } from '../previews/choose-model.ts';
import { FileIndex } from '../references/file-index.ts';
import { linksToMembers } from '../references/numbered-names.ts';
import { visibleFiles } from '../references/visible-files.ts';
import { runProgram } from '../run-program.ts';
import { type Candidate, filesOf } from './candidate.ts';

type Wanted = Record<'triangles' | 'textures' | 'references', boolean>;

const LIMITS = { seconds: 600, megabytes: 8192 };
const LONGEST_ANSWER = 256 * 2 ** 20;
/** A publish reads no paths from these, so only their loaders can tell what is missing. */
const UNSCANNED = /\.(fbx|dae|blend)$/i;
const NEVER_TEXTURED = /\.(stl|obj|ply)$/i;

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
      references: wanted.references && UNSCANNED.test(path),
    };
    const isModel = MODEL_EXTENSION.test(path) || UNSCANNED.test(path);
    const needed = (Object.keys(needs) as (keyof Wanted)[]).filter((need) => needs[need]);
    return isModel && needed.length > 0 ? [{ path, needed }] : [];
  });
  const nothing: Measurements = { models: [], textures: [], missing: [], unreadable: [] };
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

/** As for a preview: the version's own files, and those of the versions it uses. */
async function readableFiles(workspace: Workspace, candidate: Candidate): Promise<Pick<MeasureJob, 'files' | 'links'>> {
  const { asset, kept, trace } = candidate;
  const own = filesOf(candidate).map(({ path, location, size }) => ({ path, location, size }));
  const index = new FileIndex(own);
  const files: AssetFile[][] = [own];
  const links: FileLink[][] = [];
  if (kept.files.length > 0) {
    const visible = await visibleFiles(workspace, { asset, version: kept.version });
    const keptPaths = new Set(kept.files.map(({ path }) => path));
    files.push(visible.files.filter(({ referenced }) => referenced));
    links.push(visible.links.filter(({ from }) => keptPaths.has(from) || index.at(from).length === 0));
  }
  for (const link of trace?.links ?? []) links.push(linksToMembers(link, index.at(link.path)));
  const opened = new Set<string>();
  for (const { from, written, target } of trace?.uses ?? []) {
    const folder = `${target.asset.uri}@${target.version}/`;
    const members = linksToMembers(
      { from, written, path: target.path ?? '' },
      target.members.map(({ path }) => path),
    );
    links.push(members.map((link) => ({ ...link, path: folder + link.path })));
    if (opened.has(folder)) continue;
    opened.add(folder);
    const visible = await visibleFiles(workspace, target);
    const itsOwn = new Set(visible.files.filter(({ referenced }) => !referenced).map(({ path }) => path));
    const placed = (path: string): string => (itsOwn.has(path) ? folder + path : path);
    files.push(visible.files.map((file) => ({ ...file, path: placed(file.path), referenced: true })));
    links.push(visible.links.map((link) => ({ ...link, from: placed(link.from), path: placed(link.path) })));
  }
  return { files: files.flat(), links: links.flat() };
}
