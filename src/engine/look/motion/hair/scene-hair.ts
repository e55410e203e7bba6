// All the hair of a scene file: what grows on its objects, and the stroke files that it places.
import { getOrInsert } from '../../../base/memoize.ts';
import type { LoadContext } from '../../../formats/load-context.ts';
import { readStrokes } from '../../../formats/stroke-file.ts';
import { transformAll } from '../../../math/packed-vectors.ts';
import type { Strands } from '../../../scene/strands.ts';
import { studioLights } from '../../lights/stock-rig.ts';
import { findNamed } from '../../named.ts';
import type { SceneDefinition } from '../../scenes/scene-schema.ts';
import { matrixOf } from '../../values/transform.ts';
import type { SceneStateAt } from '../scene-state.ts';
import type { Simulator } from '../simulator.ts';
import { drawHair } from './draw-hair.ts';
import type { Groom } from './groom.ts';
import type { PlacedStrokes } from './hair-schema.ts';
import { HairSystem } from './hair-system.ts';

export function hairSimulators(first: SceneDefinition, stateAt: SceneStateAt): Simulator[] {
  const systems = (first.hair ?? []).map((hair, index) => new HairSystem(hair, index, stateAt));
  for (const entry of [...(first.hair ?? []), ...(first.strokes ?? [])]) {
    for (const name of entry.lights ?? []) findNamed(first.lights ?? [], name, entry, 'lights');
  }
  const read = new Map<string, Strands>();

  function place(strokes: PlacedStrokes, { files }: LoadContext): Groom {
    const { path } = strokes.file;
    const own = getOrInsert(read, path, () => readStrokes(files.read(path), path));
    const growth = Math.cbrt(Math.abs(strokes.scale.reduce((product, factor) => product * factor)));
    const turn = matrixOf({ ...strokes, scale: [1, 1, 1] });
    const strands = {
      ...own,
      positions: new Float32Array(transformAll(matrixOf(strokes), own.positions)),
      normals: own.normals && new Float32Array(transformAll(turn, own.normals, 0)),
      widths: own.widths.map((width) => width * growth),
    };
    return { strands, shading: strokes };
  }

  const simulate: Simulator = async (frame) => {
    const { scene, context, instances } = await stateAt(frame);
    const grooms = (scene.strokes ?? []).map((strokes) => place(strokes, context));
    for (const system of systems) {
      const groom = await system.groomAt(frame);
      if (groom) grooms.push(groom);
    }
    const solids = instances.filter(
      ({ visible, castShadows = true }) => castShadows && (visible || scene.render.invisibleCastShadows),
    );
    const isInStudio = !scene.lights && !scene.environment;
    return {
      grooms,
      overlay: (film, lights) => drawHair(film, grooms, isInStudio ? studioLights(film) : lights, solids),
    };
  };
  return systems.length > 0 || first.strokes?.length ? [simulate] : [];
}
