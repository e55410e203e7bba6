import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areaNormal, triangulate } from '../../../../src/engine/formats/mesh/triangulate.ts';
import { rotation, transformPoint } from '../../../../src/engine/math/matrix.ts';

test('the triangles of any star, in any plane, cover it once and face as it does', () => {
  const radii = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 3, maxLength: 24 });
  const property = fc.property(radii, fc.nat(359), fc.nat(359), (lengths, tilt, spin) => {
    const turn = rotation([Math.cos(spin), Math.sin(spin), 0.3], tilt);
    const positions = lengths.flatMap((length, corner) => {
      const angle = (2 * Math.PI * corner) / lengths.length;
      return transformPoint(turn, [length * Math.cos(angle), length * Math.sin(angle), 0]);
    });
    const vertices = [0, 0, ...lengths.keys()];
    const whole = areaNormal(positions, vertices, 2, lengths.length);
    let covered = 0;
    triangulate(positions, vertices, 2, lengths.length, (...places) => {
      const normal = areaNormal(
        positions,
        places.map((place) => vertices[place]),
        0,
        3,
      );
      expect(normal[0] * whole[0] + normal[1] * whole[1] + normal[2] * whole[2]).toBeGreaterThan(-1e-6);
      covered += Math.hypot(...normal);
    });
    expect(covered).toBeCloseTo(Math.hypot(...whole), 6);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('a twisted quad is not left half open', () => {
  const triangles = [];
  triangulate([0, 0, 0, 0.1, 0, 1, 0.1, 0.1, 0, 0, 0.1, 2], [0, 1, 2, 3], 0, 4, (...places) => triangles.push(places));
  expect(triangles).toHaveLength(2);
});
