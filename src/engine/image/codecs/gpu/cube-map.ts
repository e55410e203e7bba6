import { bitsOf, blankImage, type Image } from '../../image.ts';

/** The faces come in the order +X, -X, +Y, -Y, +Z, -Z, as Direct3D and OpenGL lay them out. +Z is put in the middle. */
export function panoramaOfCube(faces: readonly Image[], width: number): Image {
  const panorama = blankImage(width, width / 2, bitsOf(faces[0]));
  const side = faces[0].width;
  const texel = (coordinate: number): number => Math.min(side - 1, Math.floor(((coordinate + 1) / 2) * side));
  for (let row = 0, out = 0; row < panorama.height; row++) {
    const polar = (Math.PI * (row + 0.5)) / panorama.height;
    for (let column = 0; column < width; column++, out += 4) {
      const around = 2 * Math.PI * ((column + 0.5) / width - 0.5);
      const [face, right, down] = onCube(
        Math.sin(polar) * Math.sin(around),
        Math.cos(polar),
        Math.sin(polar) * Math.cos(around),
      );
      const at = 4 * (texel(down) * side + texel(right));
      for (let lane = 0; lane < 4; lane++) panorama.pixels[out + lane] = faces[face].pixels[at + lane];
    }
  }
  return panorama;
}

/** The face that a direction meets, and where, from -1 to 1. */
function onCube(x: number, y: number, z: number): [face: number, right: number, down: number] {
  const major = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (major === Math.abs(x)) return [Number(x < 0), -z / x, -y / major];
  if (major === Math.abs(y)) return [2 + Number(y < 0), x / major, z / y];
  return [4 + Number(z < 0), x / z, -y / major];
}
