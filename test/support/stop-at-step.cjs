// Preloaded into sq with --require. KILL_AT_STEP=N kills it just before its Nth rename or removal.
// PAUSE_AT=TEXT stops it, until SIGCONT, at its first rename to a path that holds the text.
// NO_SYMLINKS_IN=FOLDER refuses symbolic links there, as FAT and some shares do.
const fs = require('node:fs');

const { KILL_AT_STEP, NO_SYMLINKS_IN } = process.env;
let pauseAt = process.env.PAUSE_AT;
let step = 0;

function before(name, hook) {
  const real = fs[name];
  fs[name] = (...args) => {
    hook(...args);
    return real(...args);
  };
}

for (const name of ['renameSync', 'rmSync']) {
  before(name, () => ++step === Number(KILL_AT_STEP) && process.kill(process.pid, 'SIGKILL'));
}
before('renameSync', (_from, to) => {
  if (!pauseAt || !to.includes(pauseAt)) return;
  pauseAt = undefined;
  fs.writeSync(2, 'paused\n');
  process.kill(process.pid, 'SIGSTOP');
});
before('symlinkSync', (_target, path) => {
  if (NO_SYMLINKS_IN && path.startsWith(NO_SYMLINKS_IN)) throw Object.assign(new Error('no links'), { code: 'EPERM' });
});
