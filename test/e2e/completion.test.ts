import { spawn, spawnSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SQ, user } from '../support/sq.ts';

const AWKWARD = 'odd $(touch ran) `touch ran` it\'s "é"! *';
const SHELLS = {
  bash: { command: 'bash --norc -i', setup: 'eval "$(sq completion bash)"' },
  zsh: { command: 'zsh -f -i', setup: 'autoload compinit; compinit -u -D; eval "$(sq completion zsh)"' },
};

/** What is typed, with a tab in it, and the last argument that the command then gets. */
const CASES = [
  ['collap\t', 'collapse'],
  ['publish --dry\t', '--dry-run'],
  ['publish --quality dr\t', 'draft'],
  ['publish --quality=hi\t', '--quality=high'],
  ['publish sou\t', 'source.txt'],
  ['show cr\t', 'crate'],
  ['show -u library:/prop#c\t', 'library:/prop#crate'],
  ['show crate@pr\t', 'crate@previs'],
  ['show library:/prop#crate@PR\t', 'library:/prop#crate@PREVIS'],
  ['delete-pin pre\t', 'previs'],
  ['sdr -r li\t', 'library'],
  ['trust li\t', 'library'],
  ['show od\t', AWKWARD],
  ['show odd\\ \t', AWKWARD],
  ["show 'od\t", AWKWARD],
  ['show "od\t', AWKWARD],
  ['show library:/prop#o\t', `library:/prop#${AWKWARD}`],
];

const has = (program) => spawnSync(program, ['--version']).status === 0;

for (const [name, { command, setup }] of Object.entries(SHELLS)) {
  // util-linux's `script` gives the shell a terminal.
  test.skipIf(!has(name) || !has('script'))(
    `${name} completes commands, options, assets and pins as text`,
    async () => {
      const sq = user({ 'source.txt': 'a' });
      sq.publish('source.txt', '-u', '/prop#crate', '--pin', 'previs');
      sq.publish('source.txt', '-u', `/prop#${AWKWARD}`);
      symlinkSync(SQ, join(sq.root, 'sq'));
      const env = {
        PATH: `${sq.root}:${process.env.PATH}`,
        SQ_HOME: sq.home,
        HOME: sq.root,
        HISTFILE: '',
        LANG: 'C.UTF-8',
        TERM: 'xterm',
      };
      const shell = spawn('script', ['-qc', command, '/dev/null'], { cwd: sq.folder, env });
      onTestFinished(() => shell.kill('SIGKILL'));
      let screen = '';
      shell.stdout.setEncoding('utf8').on('data', (chunk) => (screen += chunk));
      const enter = (line) => {
        screen = '';
        shell.stdin.write(`${line}\n`);
        return vi.waitUntil(() => /<=(.*)=>.*ready>/s.exec(screen)?.[1], { timeout: 30_000, interval: 10 });
      };
      // From here on, running sq only prints its last argument; the completion calls the real one.
      await enter(`${setup}; PS1=rea''dy'>'; sq() { local a; for a; do :; done; printf '<''=%s=''>' "$a"; }; sq begun`);
      for (const [typed, completed] of CASES) expect(await enter(`sq ${typed}`), typed).toBe(completed);
      expect(existsSync(join(sq.folder, 'ran'))).toBe(false);
    },
  );
}
