import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import { locateScopes } from '../../repo/locate.ts';
import type { Place } from '../../repo/places.ts';
import { formatUri } from '../../repo/uri.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { ROLES, roleOf } from '../../server/roles.ts';
import { createToken, inDays, isExpired, listTokens, revokeToken, type Token } from '../../server/tokens.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';
import { inRange } from '../shared/in-range.ts';
import { required } from '../shared/options.ts';

const MAX_DAYS = 36_500;

export default defineCommand({
  options: {
    scope: { type: 'value', choices: ['read', 'write'] },
    write: { type: 'switch' },
    role: { type: 'value', choices: ROLES },
    only: { type: 'list', placeholder: 'URI' },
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
    if (args.role && (args.scope || args.write)) throw new SqError('usage', text.access.roleOrScope);
    const created = await createToken(workspace, {
      name: required(name, 'NAME'),
      role: args.role ?? roleOf({ scope }),
      expires: days === undefined ? null : inDays(days),
      only: args.only.length > 0 ? await placesOf(workspace, args.only) : undefined,
    });
    onNotice(words.created(created.name, args.role ?? scope));
    return { json: created, lines: () => [created.token] };
  },
});

function rowOf(token: Token): string[] {
  const { expired, expires } = text.server.token;
  const end = token.expires === null ? '' : (isExpired(token) ? expired : expires)(formatTime(token.expires));
  const { only = [], shared } = token;
  const places = only.map(({ repository, path }) => `${repository}:/${path}`).join(' ');
  const link =
    shared && `${formatUri(shared.repository, shared.path)}${shared.version ? `@${shared.version.number}` : ''}`;
  const reach = link ? text.access.share.listed(link, shared.guest, shared.downloads) : places;
  return [token.name, token.role ?? token.scope, formatTime(token.created), end, reach];
}

async function placesOf(workspace: Workspace, uris: readonly string[]): Promise<Place[]> {
  const scopes = (await Promise.all(uris.map((uri) => locateScopes(workspace, uri)))).flat();
  const asset = scopes.find((scope) => scope.asset)?.asset;
  if (asset) throw new SqError('usage', text.access.onlyCategories(asset.uri));
  return scopes.map(({ repository, path }) => ({ repository: repository.name, path }));
}
