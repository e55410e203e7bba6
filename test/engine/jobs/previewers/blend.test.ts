import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { redirectLibraries } from '../../../../src/engine/formats/blend/blend-file.ts';
import { renderPreview } from '../../../../src/engine/jobs/preview.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { blendFile } from '../../../support/image-files.ts';
import { isInstalled, openPicture, paint, pixelAt, plainPng, previewJob } from '../../../support/images.ts';

const thumbnail = paint(4, 4, (_, y) => (y < 2 ? [255, 0, 0] : [0, 0, 255]));
const render = async (folder) => renderPreview(await previewJob(folder, { frames: 2 }));

/** One zstd frame with one block, stored as it is. */
function zstd(bytes) {
  const header = Buffer.from('28b52ffd0050000000', 'hex');
  header.writeUIntLE(8 * bytes.length + 1, 6, 3);
  return Buffer.concat([header, bytes]);
}

afterEach(() => vi.unstubAllEnvs());

describe('without Blender', () => {
  test.each([
    ['plain', blendFile(thumbnail)],
    ['32-bit', blendFile(thumbnail, { header: 'BLENDER_v249' })],
    ['Blender 5', blendFile(thumbnail, { header: 'BLENDER17-01v0500' })],
    ['gzip', gzipSync(blendFile(thumbnail))],
    ['zstd', zstd(blendFile(thumbnail))],
  ])('a %s file shows its thumbnail', async (_, bytes) => {
    vi.stubEnv('PATH', '');
    const { poster, status, warnings } = await render(scratchFolder({ 'a.blend': bytes }));
    const picture = await openPicture(poster);
    expect([status, pixelAt(picture, 9, 9), pixelAt(picture, 9, 50)]).toEqual([
      'rendered',
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
    expect(warnings).toEqual([expect.stringContaining('Blender is not on PATH')]);
  });

  test.each([
    ['BLENDER-v304', /Blender is not on PATH/],
    ['something else', /not a Blender file/],
  ])('%s gets a card', async (content, cause) => {
    vi.stubEnv('PATH', '');
    expect(await render(scratchFolder({ 'a.blend': content }))).toMatchObject({
      status: 'card',
      warnings: [expect.stringMatching(cause)],
    });
  });
});

test.each(['//../kit/größe.blend', '/srv/kit.blend', 'C:\\My Kit\\kit.blend', '/srv/kit'])(
  'the library %s is redirected',
  (library) => {
    const bytes = blendFile(thumbnail, { library });
    redirectLibraries(bytes, (written) => (written === library ? '//1.blend' : ''));
    expect(bytes).toEqual(blendFile(thumbnail, { library: '//1.blend' }));
  },
);

describe.skipIf(!isInstalled('blender'))('with Blender', () => {
  /** A textured cube, linked spheres from inside and outside the asset, and a script that would leave a mark. */
  const BUILD = `
import bpy, os
def start(): bpy.ops.wm.read_factory_settings(use_empty=True)
for path, name in (('asset/kit/inside.blend', 'inside'), ('outside.blend', 'outside')):
    start(); bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=1, radius=0.1); bpy.context.object.name = name
    bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath(path))
start()
for path in ('asset/kit/inside.blend', 'outside.blend'):
    with bpy.data.libraries.load(os.path.abspath(path), link=True) as (source, target): target.objects = source.objects
    bpy.context.scene.collection.objects.link(target.objects[0])
for x, path in ((0, 'asset/maps/green.png'), (2, 'red.png')):
    bpy.ops.mesh.primitive_cube_add(location=(x, 0, 0))
    material = bpy.data.materials.new(path); material.use_nodes = True
    node = material.node_tree.nodes.new('ShaderNodeTexImage'); node.image = bpy.data.images.load(os.path.abspath(path))
    material.node_tree.links.new(node.outputs[0], material.node_tree.nodes['Principled BSDF'].inputs[0])
    bpy.context.object.data.materials.append(material)
script = bpy.data.texts.new('mark.py'); script.write('open(%r, "w")' % os.path.abspath('mark')); script.use_module = True
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath('asset/crate.blend'), compress=True)
`;

  test('a turntable of what is inside the asset, with no script run and nothing left behind', async () => {
    const cwd = scratchFolder({
      'asset/maps/green.png': await plainPng([0, 200, 0]),
      'red.png': await plainPng([200, 0, 0]),
      'asset/kit/.keep': '',
    });
    execFileSync('blender', ['--background', '--factory-startup', '--python-exit-code', '1', '--python-expr', BUILD], {
      cwd,
    });
    rmSync(join(cwd, 'mark'), { force: true });
    const temporary = scratchFolder();
    vi.stubEnv('TMPDIR', temporary);
    const { status, frames, facts, warnings, used } = await render(join(cwd, 'asset'));
    expect(warnings).toEqual([expect.stringContaining('outside.blend'), expect.stringContaining('red.png')]);
    expect([status, frames.length, facts.triangles]).toEqual(['rendered', 2, 2 * 12 + 20]);
    expect(facts.colors).toContain('green');
    expect(facts.colors).not.toContain('red');
    expect(used.read).toEqual(['crate.blend', 'kit/inside.blend', 'maps/green.png']);
    expect([existsSync(join(cwd, 'mark')), readdirSync(temporary)]).toEqual([false, []]);
  });

  test('a file that Blender refuses falls back to its thumbnail', async () => {
    const { status, warnings } = await render(scratchFolder({ 'a.blend': blendFile(thumbnail) }));
    expect([status, warnings]).toEqual(['rendered', [expect.stringContaining('Blender could not export it')]]);
  });
});
