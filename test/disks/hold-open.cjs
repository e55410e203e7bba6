// Reads as a virus scanner does: hold-open.cjs FILE LOCK SIGNAL. It opens FILE, writes SIGNAL, and ends a second after
// `sq` has taken LOCK.
const { existsSync, openSync, writeFileSync } = require('node:fs');

const [file, lock, signal] = process.argv.slice(2);
openSync(file, 'r');
writeFileSync(signal, '');
setInterval(() => existsSync(lock) && setTimeout(() => process.exit(0), 1000), 5);
setTimeout(() => process.exit(1), 120_000);
