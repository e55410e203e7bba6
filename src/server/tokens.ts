// Access tokens, and the links that share an asset. Only their hashes are stored, among the user's settings.
import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { acquireLock, makeFolder, saveAtomically } from '../fileio/index.ts';
import { foldName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { checkName } from '../repo/names.ts';
import type { Place } from '../repo/places.ts';
import { FORMAT, formatJson, readJsonFile } from '../repo/records/json-file.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { ROLES, type Role, roleOf, type Scope, scopeOf } from './roles.ts';

/** What a link shares. The ids let it follow a move or a renumbering, and keep it from whatever takes the old place. */
export interface Shared extends Place {
  assetId: string;
  version?: { id: string; number: number };
  downloads: boolean;
  /** Whom the link's comments are recorded under. */
  guest: string;
  /** Who made it. */
  by: string;
}

export interface Token {
  name: string;
  scope: Scope;
  /** ISO 8601. */
  created: string;
  expires: string | null;
  /** Left out where the scope says it all. */
  role?: Role;
  /** Without it, every repository. */
  only?: Place[];
  /** Makes it a link. */
  shared?: Shared;
}

interface StoredToken extends Token {
  sha256: string;
}

const SECRET_BYTES = 32;
const DAY_MS = 86_400_000;

/**
 * Older releases read the first file, and know only scopes. A token that can do less than its scope goes in the second,
 * so that they do not know it at all.
 */
const FILES = { plain: 'tokens.json', limited: 'limited-tokens.json' };

const fileNameFor = ({ role, only, shared }: Token): string => (role || only || shared ? FILES.limited : FILES.plain);

/** A secret is 256 random bits, which nobody can guess from a hash, however fast that is. */
const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

const withoutHash = ({ sha256: _hash, ...token }: StoredToken): Token => token;

export const listTokens = (workspace: Workspace): Token[] => readTokens(workspace).map(withoutHash);

export const isExpired = ({ expires }: Token): boolean => expires !== null && !(Date.parse(expires) > Date.now());

export const inDays = (days: number): string => new Date(Date.now() + days * DAY_MS).toISOString();

/** `undefined` for a secret that is unknown, revoked or expired. */
export function findToken(workspace: Workspace, secret: string): Token | undefined {
  const hash = hashOf(secret);
  const found = readTokens(workspace).find(({ sha256 }) => sha256 === hash);
  return found && !isExpired(found) ? withoutHash(found) : undefined;
}

/** The result's `token` is the secret, which cannot be shown again. */
export function createToken(
  workspace: Workspace,
  { role, expires = null, only, shared, ...wanted }: Omit<Partial<Token>, 'scope'> & { name: string; role: Role },
): Promise<Token & { token: string }> {
  const [name, scope] = [checkName(wanted.name), scopeOf(role)];
  return editTokens(workspace, (tokens) => {
    if (tokens.some((token) => foldName(token.name) === foldName(name))) {
      throw new SqError('conflict', text.server.tokenNameTaken(name));
    }
    const secret = `sq_${randomBytes(SECRET_BYTES).toString('base64url')}`;
    const limits = { ...(role !== roleOf({ scope }) && { role }), ...(only && { only }), ...(shared && { shared }) };
    const token = { name, scope, created: new Date().toISOString(), expires, ...limits };
    tokens.push({ ...token, sha256: hashOf(secret) });
    return { ...token, token: secret };
  });
}

/** A running server refuses the token from its next request on. */
export function revokeToken(workspace: Workspace, name: string): Promise<Token> {
  return editTokens(workspace, (tokens) => {
    // An older release may have given the name of a limited token to another.
    const [revoked] = tokens.filter((token) => foldName(token.name) === foldName(name));
    if (!revoked) throw new SqError('not-found', text.server.tokenUnknown(name));
    tokens.splice(0, tokens.length, ...tokens.filter((token) => foldName(token.name) !== foldName(name)));
    return withoutHash(revoked);
  });
}

function readTokens({ configFolder }: Workspace): StoredToken[] {
  const read = (name: string): StoredToken[] =>
    readJsonFile<{ format: number; tokens: StoredToken[] }>(join(configFolder, name), ({ tokens }) =>
      tokens.every(isValid),
    )?.tokens ?? [];
  return Object.values(FILES).flatMap(read);
}

/** A limit that cannot be understood must not pass for none. */
function isValid({ name, scope, sha256, role, only, shared }: StoredToken): boolean {
  const isPlace = ({ repository, path }: Place): boolean => typeof repository === 'string' && typeof path === 'string';
  return (
    typeof name === 'string' &&
    typeof sha256 === 'string' &&
    ['read', 'write'].includes(scope) &&
    (role === undefined || ROLES.includes(role)) &&
    (only === undefined || only.every(isPlace)) &&
    (shared === undefined || (isPlace(shared) && typeof shared.assetId === 'string'))
  );
}

async function editTokens<T>(workspace: Workspace, edit: (tokens: StoredToken[]) => T): Promise<T> {
  const folder = workspace.configFolder;
  makeFolder(folder);
  using _lock = await acquireLock(join(folder, `${FILES.plain}.lock`));
  const all = readTokens(workspace);
  const result = edit(all);
  for (const name of [FILES.limited, FILES.plain]) {
    // Every request reads these files, and links would pile up in them.
    const tokens = all.filter((token) => fileNameFor(token) === name && !(token.shared && isExpired(token)));
    saveAtomically(join(folder, name), formatJson({ format: FORMAT, tokens }), { mode: 0o600 });
  }
  return result;
}
