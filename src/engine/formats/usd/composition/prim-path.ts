import { posix } from 'node:path';

// Paths are absolute, as in `/World/Chair` and `/World/Chair.points`. The root's path is empty.

export function isWithin(path: string, ancestor: string): boolean {
  return path.startsWith(ancestor) && (path.length === ancestor.length || '/.'.includes(path[ancestor.length]));
}

/** A path as it is written on the prim at `base`: perhaps relative, perhaps through variant selections. */
export function absolutePath(written: string, base: string): string {
  const plain = written.replace(/(\{[^{}]*\})+(?=[^/.{])/g, '/').replace(/\{[^{}]*\}/g, '');
  const path = plain.startsWith('/') ? plain : posix.join(base || '/', plain).replace('/.', '.');
  return path === '/' ? '' : path;
}

export function splitLastName(path: string): [parent: string, name: string] {
  const slash = path.lastIndexOf('/');
  return [path.slice(0, Math.max(slash, 0)), path.slice(slash + 1)];
}
