// Preloaded under Wine 8, whose CreateSymbolicLinkW reports success and makes nothing. Windows refuses, unless it is in
// Developer Mode.
const fs = require('node:fs');

fs.symlinkSync = (target, path) => {
  const message = `EPERM: operation not permitted, symlink '${target}' -> '${path}'`;
  throw Object.assign(new Error(message), { code: 'EPERM', syscall: 'symlink', path: target, dest: path });
};
require('node:module').syncBuiltinESMExports();
