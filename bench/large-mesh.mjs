// Publishes a 5-million-triangle mesh with four 8K textures, and one a tenth its size in triangles and in pixels.
// `node bench/large-mesh.mjs glb` runs one format only. The models are kept in scratch/ for the next run.
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import sharp from 'sharp';
import { measureSq, report, scratch } from './measure.mjs';

const LARGE = { triangles: 5_000_000, side: 8192 };
const SMALL = { triangles: LARGE.triangles / 10, side: Math.round(LARGE.side / Math.sqrt(10)) };
const LINES_AT_ONCE = 100_000;

/** The middle value of each map's channels, and how far its pattern strays from that. */
const MAPS = {
  'color.jpg': { middle: [170, 110, 70], swing: [70, 60, 40] },
  'normal.png': { middle: [128, 128, 250], swing: [30, 30, 0] },
  'roughness.png': { middle: [120, 120, 0], swing: [60, 60, 0] },
  'glow.jpg': { middle: [8, 8, 12], swing: [8, 8, 12] },
};

async function writeMaps(folder, side) {
  for (const [name, { middle, swing }] of Object.entries(MAPS)) {
    const wave = Float32Array.from({ length: side }, (_, at) => Math.sin((at * 32 * Math.PI) / side));
    const pixels = new Uint8ClampedArray(3 * side * side);
    // Grain, so that the files are about as large and as slow to decode as scans are.
    for (let y = 0, at = 0, grain = 1; y < side; y++) {
      for (let x = 0; x < side; x++) {
        grain = (Math.imul(grain, 1664525) + 1013904223) | 0;
        for (let lane = 0; lane < 3; lane++)
          pixels[at++] = middle[lane] + swing[lane] * wave[x] * wave[y] + (grain >> 30);
      }
    }
    const image = sharp(pixels, { raw: { width: side, height: side, channels: 3 } });
    await (name.endsWith('png') ? image.png({ compressionLevel: 1 }) : image.jpeg()).toFile(join(folder, name));
  }
}

/** A ribbed ring, as a grid of quads twice as long as wide. */
function ring(triangles) {
  const rows = Math.ceil(Math.sqrt(triangles / 4));
  const columns = 2 * rows;
  const count = (rows + 1) * (columns + 1);
  const mesh = {
    positions: new Float32Array(3 * count),
    normals: new Float32Array(3 * count),
    uvs: new Float32Array(2 * count),
    indices: new Uint32Array(6 * rows * columns),
  };
  for (let row = 0, vertex = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++, vertex++) {
      const [around, across] = [(2 * Math.PI * column) / columns, (2 * Math.PI * row) / rows];
      const normal = [Math.cos(across) * Math.cos(around), Math.sin(across), -Math.cos(across) * Math.sin(around)];
      const thickness = 0.4 + 0.02 * Math.sin(24 * around);
      const centre = [Math.cos(around), 0, -Math.sin(around)];
      mesh.positions.set(
        centre.map((value, axis) => value + thickness * normal[axis]),
        3 * vertex,
      );
      mesh.normals.set(normal, 3 * vertex);
      mesh.uvs.set([column / columns, row / rows], 2 * vertex);
      const above = vertex + columns + 1;
      if (row < rows && column < columns)
        mesh.indices.set([vertex, vertex + 1, above + 1, vertex, above + 1, above], 6 * (row * columns + column));
    }
  }
  return mesh;
}

async function writeGlb(folder, { positions, normals, uvs, indices }) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const [color, normal, roughness, glow] = Object.keys(MAPS).map((name) => {
    const bytes = readFileSync(join(folder, name));
    rmSync(join(folder, name));
    return document
      .createTexture(name)
      .setImage(bytes)
      .setMimeType(name.endsWith('png') ? 'image/png' : 'image/jpeg');
  });
  const material = document
    .createMaterial()
    .setBaseColorTexture(color)
    .setNormalTexture(normal)
    .setMetallicRoughnessTexture(roughness)
    .setEmissiveTexture(glow)
    .setEmissiveFactor([1, 1, 1]);
  const primitive = document
    .createPrimitive()
    .setMaterial(material)
    .setIndices(accessor('SCALAR', indices))
    .setAttribute('POSITION', accessor('VEC3', positions))
    .setAttribute('NORMAL', accessor('VEC3', normals))
    .setAttribute('TEXCOORD_0', accessor('VEC2', uvs));
  document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  await new NodeIO().write(join(folder, 'ring.glb'), document);
}

function writeObj(folder, { positions, normals, uvs, indices }) {
  const path = join(folder, 'ring.obj');
  const appendLines = (keyword, values, width, spell) => {
    for (let first = 0; first < values.length; first += width * LINES_AT_ONCE) {
      const words = Array.from(values.subarray(first, first + width * LINES_AT_ONCE), (value, at) =>
        at % width === 0 ? `\n${keyword} ${spell(value)}` : ` ${spell(value)}`,
      );
      appendFileSync(path, words.join(''));
    }
  };
  writeFileSync(
    join(folder, 'ring.mtl'),
    'newmtl ring\nmap_Kd color.jpg\nnorm normal.png\nmap_Pr roughness.png\nmap_Ke glow.jpg\n',
  );
  writeFileSync(path, 'mtllib ring.mtl\nusemtl ring');
  appendLines('v', positions, 3, (value) => value.toFixed(6));
  appendLines('vt', uvs, 2, (value) => value.toFixed(6));
  appendLines('vn', normals, 3, (value) => value.toFixed(4));
  appendLines('f', indices, 3, (index) => `${index + 1}/${index + 1}/${index + 1}`);
}

const WRITERS = { glb: writeGlb, obj: writeObj };

async function modelFolder(format, { triangles, side }) {
  const folder = join(scratch('large-mesh-models', { keep: true }), `${format}-${triangles}`);
  if (existsSync(folder)) return folder;
  const unfinished = scratch('large-mesh-unfinished');
  await writeMaps(unfinished, side);
  await WRITERS[format](unfinished, ring(triangles));
  renameSync(unfinished, folder);
  return folder;
}

async function publish(folder) {
  const home = scratch('large-mesh');
  const run = await measureSq(home, ['publish', folder, '--json']);
  const { preview, warnings } = JSON.parse(run.stdout);
  if (preview.status !== 'rendered' || warnings.length > 0) throw new Error(`No true preview: ${warnings.join(' ')}`);
  rmSync(home, { recursive: true });
  return run;
}

for (const format of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WRITERS)) {
  const folders = [await modelFolder(format, SMALL), await modelFolder(format, LARGE)];
  const [small, large] = [await publish(folders[0]), await publish(folders[1])];
  const detail = `${large.seconds.toFixed(1)} s against ${small.seconds.toFixed(1)} s`;
  report(`${format}: 5 million triangles against a tenth`, large.seconds / small.seconds, { atMost: 12, detail });
  report(`${format}: peak memory of all processes`, large.megabytes, { atMost: 2000, unit: ' MB' });
}
