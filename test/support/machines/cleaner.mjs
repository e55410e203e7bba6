import { spawn } from 'node:child_process';
import { once } from 'node:events';

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * A process that undoes mounts and servers, the last first. It acts when its input ends, so it also does if ours is
 * killed, and it has a session of its own, so Ctrl-C does not reach it.
 */
export function startCleaner() {
  const child = spawn('sh', ['-c', 'tac | sh'], { cwd: '/', detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  const ended = once(child, 'exit');
  return {
    later: (...command) => void child.stdin.write(`${command.map(quoted).join(' ')} </dev/null\n`),
    async close() {
      child.stdin.end();
      await ended;
    },
  };
}
