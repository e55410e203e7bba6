import { chmodSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { renderPreview } from '../../../../src/engine/jobs/preview.ts';
import { madeByBlender } from '../../../support/blender-answers.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { blendFile } from '../../../support/image-files.ts';
import { openPicture, paint, pixelAt, previewJob } from '../../../support/images.ts';
import { hasProgram } from '../../../support/programs.ts';

const thumbnail = paint(4, 4, (_, y) => (y < 2 ? [255, 0, 0] : [0, 0, 255]));
const render = async (folder) => renderPreview(await previewJob(folder, { frames: 2 }));

/** One zstd frame with one block, stored as it is. */
function zstd(bytes) {
  const header = Buffer.from('28b52ffd0050000000', 'hex');
  header.writeUIntLE(8 * bytes.length + 1, 6, 3);
  return Buffer.concat([header, bytes]);
}

afterEach(() => vi.unstubAllEnvs());

describe('a file that cannot be drawn', () => {
  test.each([
    ['plain', blendFile(thumbnail)],
    ['32-bit', blendFile(thumbnail, { header: 'BLENDER_v249' })],
    ['Blender 5', blendFile(thumbnail, { header: 'BLENDER17-01v0500' })],
    ['gzip', gzipSync(blendFile(thumbnail))],
    ['zstd', zstd(blendFile(thumbnail))],
  ])('a %s file shows its thumbnail', async (_, bytes) => {
    const { poster, status, warnings } = await render(scratchFolder({ 'a.blend': bytes }));
    const picture = await openPicture(poster);
    expect([status, pixelAt(picture, 9, 9), pixelAt(picture, 9, 50)]).toEqual([
      'rendered',
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/the thumbnail saved in it.*damaged/)]);
  });

  test.each([
    ['BLENDER-v304', /truncated/],
    ['something else', /not a Blender file/],
  ])('%s gets a card', async (content, cause) => {
    expect(await render(scratchFolder({ 'a.blend': content }))).toMatchObject({
      status: 'card',
      warnings: [expect.stringMatching(cause)],
    });
  });
});

describe.skipIf(!hasProgram('blender'))('files that Blender saved', () => {
  const asset = (name) =>
    join(madeByBlender(join(import.meta.dirname, '../../formats/blend/scenes/previews.py')), name);
  const naming = (...words) => words.map((word) => expect.stringMatching(word));
  const OUTSIDE = [/outside\.blend/, /red\.png/];

  test('a file of materials gets the shader ball, in the one that is marked as an asset', async () => {
    vi.stubEnv('SQ_BLENDER', 'none');
    const { facts, warnings } = await render(asset('paints'));
    expect([facts.materials, facts.triangles, warnings]).toEqual([2, undefined, naming(/shows "green.png"/)]);
    expect(facts.colors).toContain('green');
  });

  test('without Blender, the rest is drawn and what is not is named', async () => {
    vi.stubEnv('SQ_BLENDER', 'none');
    const { status, facts, warnings } = await render(asset('crate'));
    expect([status, facts.triangles]).toEqual(['rendered', 20 + 12 + 2]);
    expect(warnings).toEqual(
      naming(OUTSIDE[0], /"Geometry Nodes" on "Plane"/, /"Wireframe" on "inside.blend".*takes Blender/, OUTSIDE[1]),
    );
  });

  test('with Blender, instances appear in our materials, whatever Python comes first, and nothing is run or left', async () => {
    const temporary = scratchFolder();
    const python = scratchFolder({
      'lib/python3.11/os.py': '',
      'lib/python3.11/lib-dynload/.keep': '',
      'bin/python3.11': '',
      'bin/python3': '',
    });
    for (const name of ['python3.11', 'python3']) chmodSync(join(python, 'bin', name), 0o755);
    vi.stubEnv('PATH', join(python, 'bin') + delimiter + process.env.PATH);
    vi.stubEnv('PYTHONHOME', python);
    vi.stubEnv('TMPDIR', temporary);
    vi.stubEnv('MARK', join(temporary, 'mark'));
    const { frames, facts, warnings, used } = await render(asset('crate'));
    expect(warnings).toEqual(naming(...OUTSIDE));
    // The wireframe has two quads along each side of each of the sphere's triangles.
    expect([frames.length, facts.triangles]).toEqual([2, 20 * 3 * 4 + 12 + 4 * 12]);
    expect(facts.colors).toContain('green');
    expect(facts.colors).not.toContain('red');
    expect([used.read, readdirSync(temporary)]).toEqual([['crate.blend', 'kit/inside.blend', 'maps/green.png'], []]);
  });

  test('a Blender that fails is quoted', async () => {
    const program = join(
      scratchFolder({ blender: '#!/bin/sh\necho "Fatal Python error: no encodings" >&2\necho bye\nexit 3' }),
      'blender',
    );
    chmodSync(program, 0o755);
    vi.stubEnv('SQ_BLENDER', program);
    const { status, warnings } = await render(asset('crate'));
    expect([status, warnings[1]]).toEqual([
      'rendered',
      expect.stringContaining(`${program} failed (Fatal Python error: no encodings; 3)`),
    ]);
  });
});
