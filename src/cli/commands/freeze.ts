import { resolve } from 'node:path';
import { text } from '../../messages/text.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import { freeze } from '../../repo/copying/freeze.ts';
import { saveLockFile } from '../../repo/copying/lock-file.ts';
import { locateScopes } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { urisOf } from '../shared/options.ts';
import { PIN_OPTIONS, splitPin } from '../shared/pin-options.ts';

export default defineCommand({
  options: { ...PIN_OPTIONS, output: { type: 'value', short: 'o', placeholder: 'FILE' }, force: { type: 'switch' } },
  words: Number.POSITIVE_INFINITY,
  help: () => text.housekeeping.freeze.help,
  async run(args, session) {
    const { workspace } = session;
    const { pin, ...rest } = splitPin(args);
    const scopes = [];
    for (const uri of urisOf(rest)) scopes.push(...(await locateScopes(workspace, uri)));
    const frozen = await freeze(workspace, scopes, pin, session);
    const path = resolve(workspace.directory, args.output ?? `${frozen.pin.toLowerCase()}.lock`);
    refuseInAsset(path);
    saveLockFile(path, frozen, args.force);
    const assets = frozen.assets.map(({ uri, version, pinned, files }) => ({
      uri,
      version,
      pinned,
      files: files.length,
    }));
    const rows = assets.map(({ uri, version, pinned }) => [
      `${uri}@${version}`,
      pinned ? '' : text.housekeeping.freeze.referenced,
    ]);
    return {
      json: { path, pin: frozen.pin, assets },
      lines: () => [text.housekeeping.freeze.frozen(frozen.pin, assets.length, path), ...columns(rows, '  ')],
    };
  },
});
