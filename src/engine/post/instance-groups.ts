import { memoizeWeakly } from '../base/memoize.ts';
import { constantOf } from '../scene/graph-algebra.ts';
import type { Instance } from '../scene/scene.ts';

/** The parts that a scene's instances play in effects. */
interface InstanceGroups {
  seen: readonly Instance[];
  /** Those that hide what is behind them. Lines and fog show through the rest. */
  opaque: readonly Instance[];
  shadowCasters: readonly Instance[];
}

/** More than half see-through, all over. Glass that bends light does not count: what it shows is not where it is. */
function isClear({ material: { alphaMode, opacity, classic } }: Instance): boolean {
  const [red, green, blue] = constantOf(classic?.terms.transparency ?? 0) ?? [0, 0, 0];
  return (red + green + blue) / 3 > 0.5 || (alphaMode !== 'opaque' && (constantOf(opacity)?.[0] ?? 1) < 0.5);
}

/** The same lists for the same instances, so that whatever is worked out from them can be kept. */
export const groupInstances = memoizeWeakly((instances: readonly Instance[]): InstanceGroups => {
  const seen = instances.filter(({ reflectOnly, shadowOnly }) => !reflectOnly && !shadowOnly);
  const shadowCasters = instances.filter((instance) => instance.castShadows !== false && !isClear(instance));
  return { seen, opaque: seen.filter((instance) => !isClear(instance)), shadowCasters };
});
