import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no `using`, so the source is lowered as it is for the build.
  oxc: { target: 'node20' },
  // Most tests wait on a process of their own, so every core can take a file.
  test: { include: ['test/**/*.test.ts'], maxWorkers: '100%', testTimeout: 180_000, hookTimeout: 180_000 },
});
