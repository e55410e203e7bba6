import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import { createToken, isExpired, listTokens, revokeToken, type Token } from '../../server/tokens.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { inRange } from '../shared/in-range.ts';
import { required } from '../shared/options.ts';

const MAX_DAYS = 36_500;

export default defineCommand({
  options: {
    scope: { type: 'value', choices: ['read', 'write'] },
    write: { type: 'switch' },
    days: { type: 'number', placeholder: 'N' },
  },
  words: 2,
  help: () => text.server.token.help,
  async run(args, { workspace, onNotice }) {
    const [action = 'list', name] = args.words;
    const words = text.server.token;
    if (action === 'list') {
      const tokens = listTokens(workspace);
      return { json: tokens, lines: () => (tokens.length > 0 ? columns(tokens.map(rowOf)) : [words.none]) };
    }
    if (action === 'revoke') {
      const revoked = await revokeToken(workspace, required(name, 'NAME'));
      return { json: revoked, lines: () => [words.revoked(revoked.name)] };
    }
    if (action !== 'create') throw new SqError('usage', words.unknownAction(action));
    const days = inRange('--days', args.days, 1, MAX_DAYS);
    const scope = args.scope ?? (args.write ? 'write' : 'read');
    const created = await createToken(workspace, { name: required(name, 'NAME'), scope, days });
    onNotice(words.created(created.name, scope));
    return { json: created, lines: () => [created.token] };
  },
});

function rowOf(token: Token): string[] {
  const { expired, expires } = text.server.token;
  const end = token.expires === null ? '' : (isExpired(token) ? expired : expires)(formatTime(token.expires));
  return [token.name, token.scope, formatTime(token.created), end];
}
