import type { Asset } from '../repo/asset.ts';
import { writeLog } from '../repo/log.ts';

/** The log names the server's account, so this adds who was behind the change. Needs the asset's lock. */
export function logToken(asset: Asset, token: string): void {
  writeLog(asset, `Changed through the server with the token of ${token}`);
}
