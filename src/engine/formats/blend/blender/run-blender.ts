import { spawn } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { exists, writeFile } from '../../../../fileio/index.ts';
import { messageOf, SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { MARKER, SCRIPT } from './script.ts';

/** Short enough to leave time for the pictures within the renderer's own limit. */
const MOST_SECONDS = 240;
const FLAGS = ['--background', '--factory-startup', '--disable-autoexec', '-noaudio', '--python-exit-code', '1'];
const COMPLAINT = /^(Fatal Python error|\w*Error\b)|error while loading|Segmentation|crash/i;

/** Runs our script in `folder`, where it leaves `result.json`. A failure says what Blender said. */
export async function runBlender(blender: string, folder: string): Promise<void> {
  writeFile(join(folder, 'script.py'), SCRIPT);
  const child = spawn(blender, [...FLAGS, '--python', join(folder, 'script.py')], {
    cwd: folder,
    env: environmentFor(blender, folder),
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const timer = setTimeout(() => child.kill('SIGKILL'), MOST_SECONDS * 1000);
  const said = { ours: '', complaint: '', last: '' };
  const hear = (line: string): void => {
    if (line.startsWith(MARKER)) said.ours = line.slice(MARKER.length);
    if (COMPLAINT.test(line)) said.complaint ||= line;
    said.last = line.trim() || said.last;
  };
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', hear);
  const ending = await new Promise<string | number | null>((resolve) =>
    child.on('close', (code, signal) => resolve(signal ?? code)).on('error', (error) => resolve(messageOf(error))),
  );
  clearTimeout(timer);
  if (child.killed) throw new SqError('limit', text.previews.blenderTooSlow(MOST_SECONDS));
  if (ending === 0 && exists(join(folder, 'result.json'))) return;
  const cause = said.ours || [said.complaint || said.last, ending].filter(Boolean).join('; ');
  throw new SqError('bad-file', text.blendPreview.blenderFailed(blender, cause.replaceAll(folder, '.').slice(0, 500)));
}

/**
 * A Blender that uses the system's Python finds it by the PATH, and breaks if another comes first there, or if
 * Python's own variables point elsewhere. Those of Blender could bring in the user's start-up scripts.
 */
function environmentFor(blender: string, folder: string): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(PYTHON|CONDA|VIRTUAL_ENV|BLENDER_USER|PATH$)/i.test(name),
  );
  const system =
    process.platform === 'win32' ? [join(process.env.SystemRoot ?? 'C:\\Windows', 'System32')] : ['/usr/bin', '/bin'];
  const PATH = [...system, dirname(exists(blender) ? realpathSync(blender) : blender), process.env.PATH].join(
    delimiter,
  );
  const ownFolders = ['TMPDIR', 'TEMP', 'TMP', 'BLENDER_USER_CONFIG', 'BLENDER_USER_SCRIPTS'].map((name) => [
    name,
    folder,
  ]);
  return { ...Object.fromEntries([...kept, ...ownFolders]), PATH };
}
