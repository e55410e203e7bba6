import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '../../../shared/corpus');

/** Use as `test.skipIf(!hasCorpus)`: a clone has no corpus. `.ci/run` requires it where it finds it. */
export const hasCorpus = existsSync(root);
if (!hasCorpus && process.env.SQ_REQUIRE_CORPUS) throw new Error(`The corpus is missing: ${root}`);

export const corpus = (path) => join(root, path);
