// Where a point lies within a field's volume.
import { text } from '../../../../messages/text.ts';
import { invert, multiply, translation } from '../../../math/matrix.ts';
import { lengthOf, transformAt } from '../../../math/packed-vectors.ts';
import { TURN } from '../../../math/scalars.ts';
import { type Mat4, radians, type Vec3 } from '../../../math/vector.ts';
import { refuse, refuseUnused } from '../../files/place.ts';
import { rampAt } from '../ramp.ts';
import { FIELD_VOLUME, type FieldBasics } from './field-schema.ts';

const THINNEST = 1e-9;

export function checkVolume(field: FieldBasics): void {
  const { volumeShape: shape } = field;
  const [, ...others] = Object.keys(FIELD_VOLUME) as (keyof typeof FIELD_VOLUME)[];
  if (shape === 'none') refuseUnused(field, others, 'volumeShape');
  if (shape !== 'curve') refuseUnused(field, ['curve', 'curveRadius'], '"volumeShape": "curve"');
  else if (!field.curve) throw refuse(field, 'volumeShape', text.motion.needs('curve'));
  if (shape !== 'curve' && shape !== 'torus') refuseUnused(field, ['sectionRadius'], '"volumeShape": "torus", "curve"');
  if (shape === 'cube' || shape === 'curve') refuseUnused(field, ['volumeSweep'], `"volumeShape": "${shape}"`, 'with');
  if (shape === 'sphere' || shape === 'torus') refuseUnused(field, ['trapEnds'], `"volumeShape": "${shape}"`, 'with');
  if (field.volumeExclusion) refuseUnused(field, ['axialMagnitude', 'trapInside'], '"volumeExclusion": true', 'with');
}

/** `measure` leaves its findings in the fields, so that nothing is allocated for a point. */
export class Volume {
  /** 0 at the core, and 1 at the side. */
  outward = 0;
  /** 0 to 1 between the ends. */
  along = 0;
  /** In the volume's own space: the point, its offset from the axis, and the way that the axis runs there. */
  readonly local = new Float64Array(3);
  readonly offset = new Float64Array(3);
  readonly axis = new Float64Array([0, 1, 0]);
  readonly worldFromVolume: Mat4;
  readonly #volumeFromWorld: Mat4;
  readonly #shape: FieldBasics['volumeShape'];
  readonly #sweep: number;

  constructor(
    private readonly field: FieldBasics,
    worldFromField: Mat4,
  ) {
    this.worldFromVolume = multiply(worldFromField, translation(field.volumeOffset));
    this.#volumeFromWorld = invert(this.worldFromVolume);
    this.#shape = field.volumeShape;
    this.#sweep = radians(field.volumeSweep);
  }

  /** Whether the point is inside. */
  measure(positions: Float64Array, at: number): boolean {
    const { local } = this;
    transformAt(this.#volumeFromWorld, positions, at, local);
    if (this.#shape === 'curve') this.#measureCurve(this.field.curve ?? []);
    else if (this.#shape === 'torus') this.#measureRing();
    else this.#measureUpright();
    return (
      this.outward <= 1 && this.along >= 0 && this.along <= 1 && (this.#sweep >= TURN || this.#angle() <= this.#sweep)
    );
  }

  #angle(): number {
    return (Math.atan2(-this.local[2], this.local[0]) + TURN) % TURN;
  }

  #measureUpright(): void {
    const x = this.local[0];
    const y = this.local[1];
    const z = this.local[2];
    this.offset[0] = x;
    this.offset[2] = z;
    this.along = (y + 1) / 2;
    if (this.#shape === 'cube') this.outward = Math.max(Math.abs(x), Math.abs(z));
    else if (this.#shape === 'cone') this.outward = lengthOf(x, 0, z) / Math.max(THINNEST, 1 - this.along);
    else this.outward = lengthOf(x, this.#shape === 'sphere' ? y : 0, z);
  }

  #measureRing(): void {
    const { local, offset, axis } = this;
    const reach = lengthOf(local[0], 0, local[2]) || 1;
    axis[0] = local[2] / reach;
    axis[1] = 0;
    axis[2] = -local[0] / reach;
    offset[0] = local[0] + axis[2];
    offset[1] = local[1];
    offset[2] = local[2] - axis[0];
    this.outward = lengthOf(offset[0], offset[1], offset[2]) / this.field.sectionRadius;
    this.along = this.#angle() / (this.#sweep || 1);
  }

  #measureCurve(curve: readonly Vec3[]): void {
    const { local, offset, axis } = this;
    const last = curve.length - 2;
    let nearest = Number.POSITIVE_INFINITY;
    for (let index = 0; index <= last; index++) {
      const from = curve[index];
      const dx = curve[index + 1][0] - from[0];
      const dy = curve[index + 1][1] - from[1];
      const dz = curve[index + 1][2] - from[2];
      const x = local[0] - from[0];
      const y = local[1] - from[1];
      const z = local[2] - from[2];
      const free = (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz || 1);
      const held = Math.min(1, Math.max(0, free));
      const distance = lengthOf(x - held * dx, y - held * dy, z - held * dz);
      if (distance >= nearest) continue;
      nearest = distance;
      // Past either end, the curve is taken to run straight on.
      const t = (index === 0 && free < 0) || (index === last && free > 1) ? free : held;
      offset[0] = x - t * dx;
      offset[1] = y - t * dy;
      offset[2] = z - t * dz;
      axis[0] = dx;
      axis[1] = dy;
      axis[2] = dz;
      this.along = (index + t) / (last + 1);
    }
    const radius = this.field.sectionRadius * rampAt(this.field.curveRadius, this.along);
    this.outward = lengthOf(offset[0], offset[1], offset[2]) / Math.max(THINNEST, radius);
  }
}
