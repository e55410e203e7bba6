import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { findBlender } from '../../../src/engine/base/find-blender.ts';
import { scratchFolder } from '../../support/folders.ts';

afterEach(() => vi.unstubAllEnvs());

test.each([
  [
    'win32',
    'ProgramFiles',
    'Blender Foundation/Blender 4.10/blender.exe',
    'Blender Foundation/Blender 4.2/blender.exe',
  ],
  [
    'win32',
    'ProgramFiles(x86)',
    'Steam/steamapps/common/Blender/blender.exe',
    'Blender Foundation/Blender 5.0/gone.txt',
  ],
  [
    'darwin',
    'HOME',
    'Applications/Blender.app/Contents/MacOS/Blender',
    'Applications/Blender 3.6.app/Contents/MacOS/Blender',
  ],
])('on %s it is found under %s', (platform, variable, best, other) => {
  vi.stubEnv('PATH', '');
  const folder = scratchFolder({ [best]: '', [other]: '' });
  expect(findBlender(platform, { [variable]: folder })).toBe(join(folder, best));
});

test('SQ_BLENDER names one, or forbids any', () => {
  expect(['/opt/b/blender', 'none'].map((SQ_BLENDER) => findBlender('linux', { SQ_BLENDER }))).toEqual([
    '/opt/b/blender',
    undefined,
  ]);
});
