// Preloaded into sq, to show that the soak notices: every flush succeeds, and does nothing.
const fs = require('node:fs');

fs.fsyncSync = fs.fdatasyncSync = () => {};
fs.fsync = fs.fdatasync = (_, done) => process.nextTick(done, null);
