import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '../../../shared/corpus');

/** Use as `test.skipIf(!hasCorpus)`: a user's clone has no corpus, and CI must have it. */
export const hasCorpus = existsSync(root);
if (!hasCorpus && process.env.SQ_REQUIRE_CORPUS) throw new Error(`The corpus is missing: ${root}`);

export const corpus = (path) => join(root, path);
