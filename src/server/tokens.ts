// Access tokens. Only their hashes are stored, among the user's settings.
import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { acquireLock, makeFolder, saveAtomically } from '../fileio/index.ts';
import { foldName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { checkName } from '../repo/names.ts';
import { FORMAT, formatJson, readJsonFile } from '../repo/records/json-file.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import type { Scope } from './roles.ts';

export interface Token {
  name: string;
  scope: Scope;
  /** ISO 8601. */
  created: string;
  expires: string | null;
}

interface StoredToken extends Token {
  sha256: string;
}

const SECRET_BYTES = 32;
const DAY_MS = 86_400_000;

const tokensFile = (workspace: Workspace): string => join(workspace.configFolder, 'tokens.json');

/** A secret is 256 random bits, which nobody can guess from a hash, however fast that is. */
const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

const withoutHash = ({ name, scope, created, expires }: StoredToken): Token => ({ name, scope, created, expires });

export const listTokens = (workspace: Workspace): Token[] => readTokens(workspace).map(withoutHash);

export const isExpired = ({ expires }: Token): boolean => expires !== null && !(Date.parse(expires) > Date.now());

/** `undefined` for a secret that is unknown, revoked or expired. */
export function findToken(workspace: Workspace, secret: string): Token | undefined {
  const hash = hashOf(secret);
  const found = readTokens(workspace).find(({ sha256 }) => sha256 === hash);
  return found && !isExpired(found) ? withoutHash(found) : undefined;
}

/** The result's `token` is the secret, which cannot be shown again. */
export function createToken(
  workspace: Workspace,
  wanted: { name: string; scope: Scope; days?: number },
): Promise<Token & { token: string }> {
  const name = checkName(wanted.name);
  return editTokens(workspace, (tokens) => {
    if (tokens.some((token) => foldName(token.name) === foldName(name))) {
      throw new SqError('conflict', text.server.tokenNameTaken(name));
    }
    const secret = `sq_${randomBytes(SECRET_BYTES).toString('base64url')}`;
    const expires = wanted.days === undefined ? null : new Date(Date.now() + wanted.days * DAY_MS).toISOString();
    const token = { name, scope: wanted.scope, created: new Date().toISOString(), expires };
    tokens.push({ ...token, sha256: hashOf(secret) });
    return { ...token, token: secret };
  });
}

/** A running server refuses the token from its next request on. */
export function revokeToken(workspace: Workspace, name: string): Promise<Token> {
  return editTokens(workspace, (tokens) => {
    const at = tokens.findIndex((token) => foldName(token.name) === foldName(name));
    if (at < 0) throw new SqError('not-found', text.server.tokenUnknown(name));
    return withoutHash(tokens.splice(at, 1)[0]);
  });
}

function readTokens(workspace: Workspace): StoredToken[] {
  const isValid = ({ name, scope, sha256 }: StoredToken): boolean =>
    typeof name === 'string' && typeof sha256 === 'string' && ['read', 'write'].includes(scope);
  const stored = readJsonFile<{ format: number; tokens: StoredToken[] }>(tokensFile(workspace), ({ tokens }) =>
    tokens.every(isValid),
  );
  return stored?.tokens ?? [];
}

async function editTokens<T>(workspace: Workspace, edit: (tokens: StoredToken[]) => T): Promise<T> {
  const file = tokensFile(workspace);
  makeFolder(workspace.configFolder);
  using _lock = await acquireLock(`${file}.lock`);
  const tokens = readTokens(workspace);
  const result = edit(tokens);
  saveAtomically(file, formatJson({ format: FORMAT, tokens }), { mode: 0o600 });
  return result;
}
