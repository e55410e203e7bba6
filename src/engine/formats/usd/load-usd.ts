import type { Instance, Scene } from '../../scene/scene.ts';
import { EmptyModelError } from '../empty-model.ts';
import type { LoadContext } from '../load-context.ts';
import { Composer } from './composition/composer.ts';
import { plainFile } from './composition/layer-file.ts';
import { LayerLibrary } from './composition/layer-library.ts';
import { Prim } from './composition/prim.ts';
import { rootSite } from './composition/site.ts';
import { IdentityKeys } from './identity-keys.ts';
import { type Piece, StageWalk } from './stage-walk.ts';
import { checkUsdLimit } from './usd-limits.ts';

/** Composes the stage whose root layer or package is `path`, whichever its content is. See docs/reference/usd.md. */
export async function loadUsd(path: string, context: LoadContext): Promise<Scene> {
  const library = new LayerLibrary(context);
  const root = new Prim(new Composer(library, context.warn), [rootSite(library.rootStack(plainFile(path, context)))]);
  checkStageSize(root);
  const walk = new StageWalk(path, context);
  const { pieces, lights, cameras } = walk.collect(root);
  if (pieces.length === 0) throw new EmptyModelError(path);

  const instances: Instance[] = [];
  for (const { name, geometry, look, worldFromObject } of withoutStandIns(pieces)) {
    instances.push({ name, geometry, worldFromObject, material: await look.material });
  }
  const lasts = Number(root.metadata('endTimeCode')) > Number(root.metadata('startTimeCode'));
  const outline = { isRigged: walk.typeNames.has('Skeleton'), isAnimated: lasts };
  return { instances, lights, cameras, outline, up: root.metadata('upAxis') === 'Z' ? 'z' : 'y' };
}

/** A proxy stands in for render geometry, so it is shown only on a stage that has none. */
function withoutStandIns(pieces: Piece[]): Piece[] {
  const final = pieces.filter((piece) => piece.purpose !== 'proxy');
  return pieces.some((piece) => piece.purpose === 'render') ? final : pieces;
}

/**
 * Refuses a stage with too many prims before walking it. A few lines of nested references can describe billions, so
 * prims whose children come from the same specs are counted only once.
 */
function checkStageSize(root: Prim): void {
  const keys = new IdentityKeys();
  const counts = new Map<string, number>([['', 0]]);
  const countBelow = (prim: Prim): number => {
    const key = keys.of(prim.opinions.map(({ spec }) => spec).filter((spec) => spec.children.size > 0));
    let count = counts.get(key);
    if (count !== undefined) return count;
    count = 0;
    for (const child of prim.children()) {
      if (child.isShown) count += 1 + countBelow(child);
      checkUsdLimit('prims', count);
    }
    counts.set(key, count);
    return count;
  };
  countBelow(root);
}
