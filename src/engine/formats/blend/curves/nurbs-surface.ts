import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { SheetBuilder } from './sheet-builder.ts';
import { checkCurvePoints, nurbsBases, nurbsOver, resolutionOf } from './splines.ts';

export function nurbsSurface(curve: BlendStruct): Mesh {
  const builder = new SheetBuilder();
  let total = 0;
  for (const patch of curve.list('nurb')) {
    const [controls, columns, rows] = [patch.structs('bp'), patch.number('pntsu'), patch.number('pntsv')];
    if (rows < 2 || columns < 2 || controls.length < columns * rows) continue;
    const [along, across] = [columns * resolutionOf(curve, patch, 'u'), rows * resolutionOf(curve, patch, 'v')];
    total += along * across;
    checkCurvePoints(total, curve);
    const [pointOf, acrossBases] = [nurbsOver(controls), nurbsBases(patch, 'v', across)];
    const grid = nurbsBases(patch, 'u', along).map((us) =>
      acrossBases.map((vs) => {
        const basis = vs.flatMap((v) =>
          us.map((u) => ({ index: v.index * columns + u.index, weight: u.weight * v.weight })),
        );
        return pointOf(basis).position;
      }),
    );
    const finish = { material: patch.number('mat_nr'), isSmooth: hasBits(patch, 'flag', 1) };
    builder.grid(grid, [hasBits(patch, 'flagu', 1), hasBits(patch, 'flagv', 1)], finish);
  }
  return builder.finish();
}
