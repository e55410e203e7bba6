// `dist/sq.cjs`.
import { runBundle } from '../fileio/run-bundle.ts';
import { OWN_BUNDLES } from './bundles.ts';

/** Exported for the build, which saves the bytecode. */
export const { script, bytecode } = runBundle(OWN_BUNDLES.get(process.argv[2]) ?? 'command');
