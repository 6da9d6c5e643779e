import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The limits allow for compiling kernels with an empty cache on a slow machine.
  test: { include: ['test/**/*.test.ts'], maxWorkers: '100%', testTimeout: 120_000, hookTimeout: 120_000 },
});
