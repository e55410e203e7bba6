// Loaded into a real `sq` process with --require, to make the disk misbehave at a chosen step. See `withFaults`.
const fs = require('node:fs');

const { killAt, failAt, noSymlinks, noHardLinks, touchWhenRead, stepsFile, pauseAt, refuse } = JSON.parse(
  process.env.FAULTS,
);
const real = { ...fs };
const steps = [];
let depth = 0;

function systemError(code, syscall, path) {
  return Object.assign(new Error(`${code}: ${syscall}`), { code, syscall, path: String(path) });
}

function isPause(step, name, path) {
  if (typeof pauseAt === 'number') return step === pauseAt;
  return pauseAt !== undefined && name === 'renameSync' && new RegExp(pauseAt).test(path);
}

/** Counts the calls that change the disk. Those that Node makes inside another are not steps of their own. */
function watch(name, isStep = () => true) {
  fs[name] = (...args) => {
    if (depth > 0 || !isStep(...args)) return real[name](...args);
    const step = steps.push(name);
    if (step === killAt) process.kill(process.pid, 'SIGKILL');
    if (isPause(step, name, args[0])) process.kill(process.pid, 'SIGSTOP');
    if (failAt && step >= failAt && !/^rm/.test(name)) throw systemError('ENOSPC', name, args[0]);
    if (noSymlinks && name === 'symlinkSync') throw systemError('EPERM', name, args[1]);
    if (noHardLinks && name === 'linkSync') throw systemError('EPERM', name, args[1]);
    const refusal = refuse?.[name.replace(/Sync$/, '')];
    if (refusal && name.endsWith('Sync')) throw systemError(refusal, name, args[0]);
    if (refusal) return process.nextTick(args.at(-1), systemError(refusal, name, args[0]));
    depth++;
    try {
      return real[name](...args);
    } finally {
      depth--;
    }
  };
  // These say what `promisify` makes of the callback's arguments.
  for (const key of Object.getOwnPropertySymbols(real[name])) fs[name][key] = real[name][key];
}

for (const name of ['rename', 'symlink', 'link', 'copyFile', 'writeFile', 'appendFile', 'rm', 'rmdir', 'fsync'])
  watch(`${name}Sync`);
watch('mkdirSync', (path) => !real.existsSync(path));
watch('openSync', (_, flags) => /[wa]/.test(flags));
watch('writeSync', (descriptor) => descriptor > 2);
watch('open', (_, flags) => /[wa]/.test(flags));
watch('write');
watch('fsync');

if (touchWhenRead) {
  // Another program saves the file each time we open it, `times` times.
  const open = fs.openSync;
  let left = touchWhenRead.times;
  fs.openSync = (path, ...rest) => {
    const descriptor = open(path, ...rest);
    const isHashing = /digestFile|loadUpTo/.test(new Error().stack);
    if (path === touchWhenRead.path && isHashing && left-- > 0) {
      depth++;
      real.appendFileSync(path, '+');
      depth--;
    }
    return descriptor;
  };
}

if (stepsFile) {
  process.on('exit', () => {
    depth++;
    real.writeFileSync(stepsFile, JSON.stringify(steps));
  });
}
