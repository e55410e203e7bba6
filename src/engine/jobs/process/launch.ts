// `dist/preview-process.cjs`. `startRenderer` forks it with its own process id and the memory limit as arguments.
import { setFlagsFromString } from 'node:v8';
import { runBundle } from '../../../fileio/run-bundle.ts';

// The heap has its size by now. While any flag is set, V8 refuses all saved bytecode, even that of Node's own modules.
setFlagsFromString('--max-old-space-size=0');

/** Exported for the build, which saves the bytecode. */
export const { script, bytecode } = runBundle('renderer');
