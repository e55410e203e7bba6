// Compiles the graphs that are drawn as they are, without light: the background and the extra passes.

import type { PackedShot } from '../backend/prepare-shot.ts';
import { type Fields, offsetOf } from '../backend/runtime/heap.ts';
import type { Address } from '../backend/runtime/kernels.ts';
import { GraphCompiler } from '../backend/shading/graph-compiler.ts';
import { isConstant } from '../backend/shading/program-steps.ts';
import { getOrInsert } from '../base/memoize.ts';
import { IDENTITY } from '../math/vector.ts';
import { constantOf } from '../scene/graph-algebra.ts';
import { idColor } from '../scene/graph-color.ts';
import { attribute, type Input } from '../scene/texture-graph.ts';
import type { Aov } from './film-options.ts';

/** The same colours as the utility texture gives. */
const OBJECT_ID = idColor(attribute('instanceId'));

export class PassValues {
  /** Of the longest program so far. */
  registerCount = 0;
  readonly #packed: PackedShot;
  readonly #compiled = new Map<Input, Fields<'PassValue'>>();

  constructor(packed: PackedShot) {
    this.#packed = packed;
  }

  /** One value for each instance, in the order in which they were packed. */
  ofInstances(aov: Exclude<Aov, 'normal'>): Address {
    const { heap, scene, shot } = this.#packed;
    const inputAt = (index: number): Input =>
      aov === 'objectId' ? OBJECT_ID : aov(shot.scene.instances[index], index);
    return heap.records(
      'PassValue',
      scene.sourceIndices.map((index) => this.#compile(inputAt(index))),
    );
  }

  /** Its instance is one triangle whose UVs are its own barycentric weights. */
  ofBackground(background: Input): Address {
    const { heap } = this.#packed;
    const mesh = heap.record('Mesh', {
      positions: heap.copy(new Float32Array([-1, -1, 0, 1, -1, 0, -1, 1, 0])),
      normals: heap.copy(new Float32Array([0, 0, 1, 0, 0, 1, 0, 0, 1])),
      uv0: heap.copy(new Float32Array([0, 0, 1, 0, 0, 1])),
    });
    const material = heap.record('Material', { constants: heap.record('Surface', {}) });
    const instance = heap.record('Instance', {
      mesh,
      material,
      renderFromMesh: IDENTITY,
      renderFromNormal: IDENTITY,
      handedness: 1,
    });
    return heap.record('PassValue', { ...this.#compile(background), instance });
  }

  #compile(input: Input): Fields<'PassValue'> {
    const constant = constantOf(input);
    if (constant) return { constant };
    return getOrInsert(this.#compiled, input, () => this.#compileGraph(input));
  }

  #compileGraph(input: Input): Fields<'PassValue'> {
    const { heap, textures } = this.#packed;
    const compiler = new GraphCompiler(heap, textures);
    const operand = compiler.compile(input);
    if (isConstant(operand)) return { constant: [...heap.floats(operand, 4)] };
    compiler.store(operand, offsetOf('Surface', 'baseColor'), true);
    this.registerCount = Math.max(this.registerCount, compiler.registerCount);
    return { program: compiler.finish() };
  }
}
