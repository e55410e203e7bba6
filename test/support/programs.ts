import { findProgram } from '../../src/engine/base/find-program.ts';

/** Use as `test.skipIf(!hasProgram('blender'))`: a user's machine may lack it, and CI must have it. */
export function hasProgram(name) {
  const isFound = findProgram(name) !== undefined;
  if (!isFound && process.env.SQ_REQUIRE_TOOLS) throw new Error(`${name} is not installed`);
  return isFound;
}
