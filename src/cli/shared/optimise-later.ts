/** V8's own is about 68,000. */
const BYTECODE_BEFORE_OPTIMISING = 1_000_000;
/** While a flag is set, Node loads its own modules without their saved bytecode, so a small publish sets none. */
const MANY_FILES = 1000;

/**
 * Has V8 wait longer before it optimises a function. Over a few thousand files it would spend a quarter of all the
 * processor time on code that mostly waits for the system, and take that time from the threads that write.
 */
export function optimiseLater(files: number): void {
  // The flag is that of Node 20.
  if (files < MANY_FILES || !process.versions.v8.startsWith('11.')) return;
  // A publish always needs this one, so it is loaded first.
  process.getBuiltinModule('node:crypto');
  process.getBuiltinModule('node:v8').setFlagsFromString(`--interrupt-budget=${BYTECODE_BEFORE_OPTIMISING}`);
}
