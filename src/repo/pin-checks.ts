// Refusals that can be known before any of several assets is changed.
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import type { Asset } from './asset.ts';
import { upperName } from './names.ts';
import { readPins, resolveVersion } from './pin.ts';
import { isPinLocked, LATEST } from './records/pin-links.ts';

/** Returns the pin's version, even one that was deleted by hand: such a pin must still be removable. */
export function checkPinUnlockable(asset: Asset, name: string): number {
  const pin = upperName(name);
  if (pin === LATEST) throw new SqError('locked', text.storage.latestIsAutomatic);
  return readPins(asset)[pin] ?? resolveVersion(asset, pin);
}

export function checkPinDeletable(asset: Asset, name: string): void {
  const [pin, version] = [upperName(name), checkPinUnlockable(asset, name)];
  if (isPinLocked(asset, pin)) throw new SqError('locked', text.storage.pinLocked(pin, asset.uri, version));
}
