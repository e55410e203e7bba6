import { homedir } from 'node:os';
import { join } from 'node:path';
import { exists, listFolder } from '../../fileio/index.ts';
import { findProgram } from './find-program.ts';

/** Blender on the PATH, or else where its installers put it. `SQ_BLENDER` names another, or with `none` forbids any. */
export function findBlender(platform: string = process.platform, env = process.env): string | undefined {
  if (env.SQ_BLENDER) return env.SQ_BLENDER === 'none' ? undefined : env.SQ_BLENDER;
  return findProgram('blender') ?? usualPlaces(platform, env).find(exists);
}

function usualPlaces(platform: string, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'darwin') {
    const folders = [
      '/Applications',
      join(env.HOME ?? homedir(), 'Applications'),
      join(env.HOME ?? homedir(), 'Library/Application Support/Steam/steamapps/common/Blender'),
    ];
    return folders
      .flatMap((folder) => newestFirst(folder, /^Blender.*\.app$/i))
      .map((app) => join(app, 'Contents/MacOS/Blender'));
  }
  if (platform !== 'win32') return [];
  const roots = [env.ProgramFiles, env['ProgramFiles(x86)']].filter((root) => root !== undefined);
  const folders = [
    ...roots.flatMap((root) => newestFirst(join(root, 'Blender Foundation'), /^Blender/i)),
    ...roots.map((root) => join(root, 'Steam/steamapps/common/Blender')),
  ];
  return folders.map((folder) => join(folder, 'blender.exe'));
}

/** By the numbers in their names. One with none is the one that is kept up to date. */
function newestFirst(folder: string, pattern: RegExp): string[] {
  const release = (name: string): number => {
    const [, major = '999', minor = '0'] = /(\d+)\.(\d+)/.exec(name) ?? [];
    return 1000 * Number(major) + Number(minor);
  };
  const names = listFolder(folder)
    .map(({ name }) => name)
    .filter((name) => pattern.test(name));
  return names.sort((a, b) => release(b) - release(a)).map((name) => join(folder, name));
}
