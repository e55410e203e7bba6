import { text } from '../../../../messages/text.ts';
import { type EulerFilter, filterEuler, idleSetting } from '../../../math/euler-filter.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { isWritten, refuse } from '../../files/place.ts';
import { withKeys } from '../../values/keyframes.ts';

/** What `rotate` is at its frame, once the flips are out of its keyframes. */
export function cleanRotation(rotate: Vec3, filter: EulerFilter, order: string): Vec3 {
  const idle = idleSetting(filter, (setting) => isWritten(filter, setting));
  if (idle) throw refuse(filter, idle.setting, text.looks.idle.with(`"${idle.cause}": "${filter[idle.cause]}"`));
  return withKeys(rotate, (keys) => filterEuler(keys, filter, order)) ?? rotate;
}
