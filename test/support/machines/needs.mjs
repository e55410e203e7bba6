import { spawnSync } from 'node:child_process';

const succeeds = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;

// Each of these gives the reason why something cannot run here, or `undefined` if it can.

export function lacksPrograms(...names) {
  const missing = names.filter((name) => !succeeds('sh', '-c', 'command -v "$0"', name));
  return missing.length > 0 ? `${missing.join(', ')} not installed` : undefined;
}

export function lacksLibraries(...names) {
  return (
    lacksPrograms('cc', 'pkg-config') ??
    (succeeds('pkg-config', '--exists', ...names) ? undefined : `the headers of ${names.join(', ')} not installed`)
  );
}

export function lacksRoot() {
  if (process.platform !== 'linux') return 'needs Linux';
  if (process.getuid() !== 0) return 'needs root';
  return succeeds('unshare', '--mount', '--net', 'true') ? undefined : 'this container may not mount';
}

/** Passes a reason on, for a test to be skipped with. In CI nothing may be skipped. */
export function skipReason(what, reason) {
  if (reason && process.env.SQ_REQUIRE_TOOLS) throw new Error(`${what}: ${reason}`);
  return reason;
}
