// The memory that a publish needs to read the paths in a huge .blend file: plain, gzip and zstd. Needs blender and zstd.
//
//   node bench/blend-dependencies.mjs [MEGABYTES] [plain|gzip|zstd ...]
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { measureSq, report, scratch } from './measure.mjs';

const [megabytes = 2100, ...chosen] = process.argv.slice(2);
const folder = scratch('blend-dependencies');
const HEAD = { bytes: 24, length: 4 };
/** As Blender cuts its own. */
const FRAME_BYTES = 1 << 20;

/** A skinned mesh is the hardest sort: besides its large arrays, it has a small block for every vertex. */
const SCRIPT = `
import bpy
bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.mesh.primitive_grid_add(x_subdivisions=300, y_subdivisions=300)
grid = bpy.context.object
grid.vertex_groups.new().add(range(len(grid.data.vertices)), 1, 'ADD')
grid.active_material = bpy.data.materials.new('Paint')
grid.active_material.use_nodes = True
image = grid.active_material.node_tree.nodes.new('ShaderNodeTexImage').image = bpy.data.images.new('lost', 1, 1)
image.source, image.filepath = 'FILE', '//lost.png'
bpy.ops.wm.save_as_mainfile(filepath=${JSON.stringify(join(folder, 'small.blend'))}, compress=False)`;
execFileSync('blender', ['--background', '--factory-startup', '--python-expr', SCRIPT], { stdio: 'ignore' });

/** What comes before the mesh, the mesh with all its blocks, and the rest. */
function cutAroundMesh(bytes) {
  const code = (at) => bytes.toString('latin1', at, at + 4);
  const next = (at) => at + HEAD.bytes + bytes.readUInt32LE(at + HEAD.length);
  let start = 'BLENDER-v304'.length;
  while (code(start) !== 'ME\0\0') start = next(start);
  let end = next(start);
  while (code(end) === 'DATA') end = next(end);
  return [bytes.subarray(0, start), bytes.subarray(start, end), bytes.subarray(end)];
}

function zstdFrames(bytes) {
  const frames = [];
  for (let at = 0; at < bytes.length; at += FRAME_BYTES) {
    const input = bytes.subarray(at, at + FRAME_BYTES);
    frames.push(execFileSync('zstd', ['-q', '--no-check', `--stream-size=${input.length}`], { input }));
  }
  return Buffer.concat(frames);
}

const parts = cutAroundMesh(readFileSync(join(folder, 'small.blend')));
const copies = Math.ceil((megabytes * 1e6) / parts[1].length);
for (const [name, pack] of Object.entries({ plain: (bytes) => bytes, gzip: gzipSync, zstd: zstdFrames })) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const [file, [before, mesh, after]] = [join(folder, `${name}.blend`), parts.map((part) => pack(part))];
  for (const part of [before, ...Array(copies).fill(mesh), after]) appendFileSync(file, part);
  const run = await measureSq(join(folder, 'home'), ['publish', file, '--dry-run', '--json']);
  rmSync(file);
  if (!run.stdout.includes('refers to lost.png')) throw new Error(`The path was not found:\n${run.stdout}`);
  const detail = `${run.seconds.toFixed(1)} s`;
  report(`paths in a ${name} .blend of ${megabytes} MB`, run.megabytes, { atMost: 300, unit: ' MB', detail });
}
