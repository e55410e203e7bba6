import { defineConfig } from 'vitest/config';

/** `npm run test:quick`: a cut through every layer that needs no other program, in under a minute on two cores. */
const QUICK = [
  'test/*.test.ts',
  'test/{cli,fileio}/**/*.test.ts',
  'test/docs/links.test.ts',
  'test/repo/user/*.test.ts',
  'test/engine/{base,math,scene}/**/*.test.ts',
  'test/engine/formats/{3mf,collada,mesh,obj,ply}/*.test.ts',
  'test/e2e/{dependencies,everyday}.test.ts',
  'test/golden/*.test.ts',
];

export default defineConfig(({ mode }) => ({
  // Node 20 has no `using`, so the source is lowered as it is for the build.
  oxc: { target: 'node20' },
  test: {
    include: mode === 'quick' ? QUICK : ['test/**/*.test.ts'],
    reporters: ['default', './test/support/report-skipped.mjs'],
    // Most tests wait on a process of their own, so every core can take a file.
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
