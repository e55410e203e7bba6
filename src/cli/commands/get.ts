import { resolve } from 'node:path';
import { type Got, getVersion } from '../../checkin/get.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { getFrozen } from '../../repo/copying/get-frozen.ts';
import { locateVersion } from '../../repo/locate.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { nameOf } from '../output/use-lines.ts';
import { required, URI, uriOf, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    output: { type: 'value', short: 'o', placeholder: 'DIR' },
    force: { type: 'switch' },
    'with-deps': { type: 'switch' },
    relink: { type: 'switch' },
    from: { type: 'value', placeholder: 'LOCKFILE' },
  },
  words: 1,
  help: () => text.commands.get.help,
  async run(args, session) {
    if (args.from !== undefined) {
      const chooses = (uriOf(args) ?? args.version) !== undefined || args['with-deps'] || args.relink;
      if (chooses) throw new SqError('usage', text.references.lockFileAlone);
      const folder = resolve(required(args.output, '-o DIR'));
      const frozen = await getFrozen(session.workspace, resolve(args.from), folder, { ...session, force: args.force });
      return { json: frozen, lines: () => [text.housekeeping.freeze.reproduced(frozen)] };
    }
    const target = await locateVersion(session.workspace, uriOf(args), args.version);
    const options = { ...session, force: args.force, withDependencies: args['with-deps'], relink: args.relink };
    const result = await getVersion(session.workspace, target, args.output ?? target.asset.name, options);
    return { json: result, lines: () => linesOf(result), warnings: result.warnings };
  },
});

function linesOf(result: Got): string[] {
  const rows = [
    ...result.dependencies.map((used) => [text.cli.labels.uses, `${nameOf(used)} -> ${used.path}`]),
    ...result.relinked.map((path) => [text.references.relinked, path]),
  ];
  return [text.commands.get.copied(result), ...columns(rows, '  ')];
}
