import { text } from '../../../../messages/text.ts';
import { type EulerFilter, filterEuler, unusedSetting } from '../../../math/euler-filter.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { isWritten, refuse } from '../../files/place.ts';
import { withKeys } from '../../values/keyframes.ts';

/** What `rotate` is at its frame, once the flips are out of its keyframes. */
export function cleanRotation(rotate: Vec3, filter: EulerFilter, order: string): Vec3 {
  const unused = unusedSetting(filter, (setting) => isWritten(filter, setting));
  if (unused)
    throw refuse(filter, unused.setting, text.looks.idle.with(`"${unused.cause}": "${filter[unused.cause]}"`));
  return withKeys(rotate, (keys) => filterEuler(keys, filter, order)) ?? rotate;
}
