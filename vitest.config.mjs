import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 has no `using`, so the source is lowered as it is for the build.
  oxc: { target: 'node20' },
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
