// The lines (`l`) and free-form curves (`curv`) of an OBJ file.

import { getOrInsert } from '../../base/memoize.ts';
import type { Geometry } from '../../scene/scene.ts';
import { addStrip, bezierKnots, CurveBuilder, HIGHEST_ORDER, linesOf, nurbsSamples, stepsFor } from '../mesh/curves.ts';
import { NumberList } from '../number-list.ts';

interface Curve {
  material: string;
  isBezier: boolean;
  degree: number;
  range: [number, number];
  points: number[];
  parameters: number[];
}

export const LINE_KEYWORDS = new Set(['l', 'cstype', 'deg', 'curv', 'parm', 'end']);

export class ObjLines {
  /** Curves of a type other than B-spline and Bézier. */
  hasUnread = false;
  /** By vertex, where the file gives one. */
  readonly weights = new Map<number, number>();
  readonly #segments = new Map<string, NumberList<Int32Array>>();
  readonly #curves: Curve[] = [];
  #open?: Curve;
  #type = '';
  #degree = 3;

  get materials(): string[] {
    return [...this.#segments.keys(), ...this.#curves.map(({ material }) => material)];
  }

  /** `vertexAt` turns an index as it is written into one from 0. */
  read(keyword: string, line: string, material: string, vertexAt: (index: number) => number): void {
    const words = line
      .replace(/#.*/, '')
      .split(/[\s\\]+/)
      .filter(Boolean);
    const vertices = (list: string[]): number[] => list.map((word) => vertexAt(Number.parseInt(word, 10)));
    if (keyword === 'l')
      addStrip(
        getOrInsert(this.#segments, material, () => new NumberList(Int32Array)),
        vertices(words),
      );
    else if (keyword === 'cstype') this.#type = words.at(-1) ?? '';
    else if (keyword === 'deg') this.#degree = Number(words[0]);
    else if (keyword === 'parm' && this.#open) this.#open.parameters = words.slice(1).map(Number);
    else if (keyword === 'end') this.#open = undefined;
    else if (keyword === 'curv') {
      const [isBezier, degree] = [this.#type === 'bezier', this.#degree];
      const range: Curve['range'] = [Number(words[0]), Number(words[1])];
      this.#open = { material, isBezier, degree, range, points: vertices(words.slice(2)), parameters: [] };
      const isKnown =
        (isBezier || this.#type === 'bspline') && Number.isInteger(degree) && degree > 0 && degree < HIGHEST_ORDER;
      if (isKnown) this.#curves.push(this.#open);
      else this.hasUnread = true;
    }
  }

  parts(positions: Float32Array, colors: Float32Array | undefined, path: string): [material: string, Geometry][] {
    const builders = new Map<string, CurveBuilder>();
    const steps = stepsFor(this.#curves.reduce((sum, { points }) => sum + points.length, 0));
    for (const { material, isBezier, degree, range, points, parameters } of this.#curves) {
      const knots = isBezier ? bezierKnots(parameters, degree) : parameters;
      const pullOf = (index: number): number => this.weights.get(points[index]) ?? 1;
      getOrInsert(builders, material, () => new CurveBuilder(path)).add(
        nurbsSamples({ knots, order: degree + 1, count: points.length, range, pullOf }, steps),
        (index, axis) => positions[3 * points[index] + axis],
      );
    }
    return [
      ...[...this.#segments].map(([material, list]): [string, Geometry] => [
        material,
        { ...linesOf(positions, list.view()), colors },
      ]),
      ...[...builders].map(([material, builder]): [string, Geometry] => [material, builder.geometry()]),
    ];
  }
}
