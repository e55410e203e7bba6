// What a caller may do. The browser UI reads this too, so it imports nothing.

/** Each role includes those before it. */
export const ROLES = ['view', 'comment', 'publish', 'admin'] as const;

export type Role = (typeof ROLES)[number];

/** Whether a token can change assets. A token with no role has all that its scope allows. */
export type Scope = 'read' | 'write';

export const includesRole = (held: Role, needed: Role): boolean => ROLES.indexOf(held) >= ROLES.indexOf(needed);

export const scopeOf = (role: Role): Scope => (includesRole(role, 'publish') ? 'write' : 'read');

export const roleOf = ({ role, scope }: { role?: Role; scope: Scope }): Role =>
  role ?? (scope === 'write' ? 'admin' : 'view');

/** Anybody who may comment can object, but approving is for those who can also move a locked pin. */
export const ROLE_TO_SET = { 'changes-asked': 'comment', 'in-review': 'publish', approved: 'admin' } as const;
