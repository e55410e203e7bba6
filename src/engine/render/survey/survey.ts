// Finds the subject of a model file, as a photographer would. docs/internals/subject.md explains the method.

import type { Scene } from '../../scene/scene.ts';
import { roughShapeOf } from '../../scene/shape.ts';
import { type CutAway, findCutAway } from './cut-away.ts';
import { connectedPieces, type Piece, wholePieces } from './pieces.ts';
import { isPlainlyProp } from './plain-prop.ts';
import { findSetting } from './setting.ts';
import { type Staging, stagingOf } from './staging.ts';

export interface Survey {
  subject: readonly Piece[];
  /** What is not shown as the file has it. Empty for an ordinary prop. */
  setAside: ('surroundings' | 'ground' | 'strays' | 'walls')[];
  stage: Staging;
  cutAway?: CutAway;
}

/** The scene with all of it for its subject. */
export const asItIs = (scene: Scene): Survey => ({
  subject: wholePieces(scene, roughShapeOf),
  setAside: [],
  stage: (instances) => [...instances],
});

/** The scene must have been through `withSides`, since an outline would hide all that it wraps. */
export function surveyScene(scene: Scene, { goesInside = false } = {}): Survey {
  const bare = { ...scene, instances: scene.instances.filter(({ isOutline }) => !isOutline) };
  if (bare.instances.length === 0) return asItIs(scene);
  const plain = asItIs(bare);
  if (!goesInside && isPlainlyProp(bare, plain.subject)) return plain;

  const pieces = connectedPieces(bare);
  const setting = findSetting(pieces);
  const { subject, grounds, surroundings } = setting;
  const cutAway = findCutAway(subject, goesInside);
  const found = {
    surroundings: surroundings.length > 0,
    ground: grounds.length > 0,
    strays: subject.length + grounds.length + surroundings.length < pieces.length,
    walls: cutAway !== undefined,
  };
  const setAside = (Object.keys(found) as Survey['setAside']).filter((name) => found[name]);
  return setAside.length > 0 ? { subject, setAside, cutAway, stage: stagingOf(scene, setting, cutAway) } : plain;
}
