import type { BlendStruct } from '../file/blend-struct.ts';

/** `other` has neither shapes nor materials: a file of node groups, actions or brushes. */
export type BlendKind = 'model' | 'scene' | 'shader' | 'other';

const OBJECT = { empty: 0, light: 10, camera: 11 };
/** Speakers, light probes, lattices and armatures. */
const UNSEEN_OBJECTS = [12, 13, 22, 25];
/** Where the lamp of Blender's startup file has stood since 2.5. Most models are saved with it, and with its camera. */
const STARTUP_LIGHT = [4.076, 1.005, 5.904];
const PLACEABLE = ['OB', 'GR'];

/** Is shown every data-block of a file, and says what kind of asset that makes it. */
export class Census {
  #shapes = 0;
  #materials = 0;
  #hasCamera = false;
  #isLit = false;
  #linksObjects = false;
  #hasMarkedObjects = false;
  #markedMaterials = 0;
  #mostSlots = 0;
  readonly #vertexCounts = new Set<number>();

  add(dataBlock: BlendStruct): void {
    const { type, idCode } = dataBlock;
    if (type === 'ID') this.#linksObjects ||= PLACEABLE.includes(idCode);
    else if (type === 'Object') this.#addObject(dataBlock);
    else if (type === 'Mesh') this.#addMesh(dataBlock);
    // Every file has a Grease Pencil material that nobody asked for.
    else if (type === 'Material' && !dataBlock.address('gp_style')) this.#materials++;
    if (type === 'ID' || !dataBlock.address('id.asset_data')) return;
    this.#hasMarkedObjects ||= PLACEABLE.includes(idCode);
    if (type === 'Material') this.#markedMaterials++;
  }

  get kind(): BlendKind {
    if (this.#hasMarkedObjects) return 'model';
    if (this.#isMaterialLibrary()) return 'shader';
    if (this.#linksObjects || (this.#hasCamera && this.#isLit && this.#shapes > 1)) return 'scene';
    if (this.#shapes > 0) return 'model';
    return this.#materials > 0 ? 'shader' : 'other';
  }

  /** Its shapes only wear the materials: they are copies of one sample, with one material each, and perhaps a floor. */
  #isMaterialLibrary(): boolean {
    return this.#markedMaterials > 1 && !this.#linksObjects && this.#mostSlots <= 1 && this.#vertexCounts.size <= 2;
  }

  #addMesh(mesh: BlendStruct): void {
    this.#mostSlots = Math.max(this.#mostSlots, mesh.number('totcol'));
    this.#vertexCounts.add(mesh.number('totvert'));
  }

  #addObject(object: BlendStruct): void {
    const type = object.number('type');
    if (type === OBJECT.camera) this.#hasCamera = true;
    else if (type === OBJECT.light) {
      this.#isLit ||= object.numbers('loc').some((place, axis) => Math.abs(place - STARTUP_LIGHT[axis]) > 0.01);
    } else if (type === OBJECT.empty ? object.address('dup_group') : !UNSEEN_OBJECTS.includes(type)) this.#shapes++;
  }
}
