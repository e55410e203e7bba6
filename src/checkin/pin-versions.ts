import type { AssetVersion } from '../repo/asset.ts';
import { changeAsset } from '../repo/change.ts';
import { makePlain, unpackVersion } from '../repo/pack/plain-version.ts';
import { checkPinMovable, type PinChange, setPin } from '../repo/pin.ts';
import type { Task } from '../repo/task.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { openPinGate } from './rules/open-pin-gate.ts';

export interface Pinned extends PinChange {
  warnings: string[];
}

/**
 * Points a pin of each asset at a version, with the repository's rules and hooks. Everything that sets a pin for a
 * user calls this. All the assets are checked before any pin moves.
 *
 * @example
 * const [pinned] = await pinVersions(workspace, 'previs', [await locateVersion(workspace, 'crate@2')]);
 */
export async function pinVersions(
  workspace: Workspace,
  name: string,
  targets: readonly AssetVersion[],
  options: Task & { lock?: boolean } = {},
): Promise<Pinned[]> {
  const pins = targets.map(({ asset, version }) => checkPinMovable(asset, name, version));
  // A hook is told the version's folder.
  for (const target of targets) await unpackVersion(target, options);
  const gates = await Promise.all(targets.map(({ asset }) => openPinGate(workspace, asset, options)));
  for (const [at, { version }] of targets.entries()) await gates[at]?.admitPin(pins[at], version);

  const changes: Pinned[] = [];
  for (const [at, { asset, version }] of targets.entries()) {
    const pin = async (): Promise<PinChange> => {
      await makePlain(asset, version, options);
      return setPin(asset, name, version, options.lock);
    };
    const change = await changeAsset(asset, pin, options);
    await gates[at]?.announcePin(change.pin, version);
    changes.push({ ...change, warnings: [...(gates[at]?.warnings ?? [])] });
  }
  return changes;
}
