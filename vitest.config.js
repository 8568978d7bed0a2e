import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const { paths } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')).compilerOptions;

/** Begun last, one of these would run on alone. */
const LONG = /e2e\/src\/(?:faults|console|host-faults|debug|ibmi|deployment\/deployments)\.spec/;

class LongFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (LONG.test(moduleId) ? 0 : moduleId.includes('/e2e/') ? 1 : 2);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  resolve: {
    alias: Object.entries(paths).map(([name, [file]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: resolve(file),
    })),
  },
  test: {
    include: ['{libs,services,clients,e2e}/**/*.spec.ts'],
    // Tests start compilers and servers. These bound a hang; they say nothing about speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // For two cores, since tests also wait for leases and deadlines.
    maxWorkers: 3,
    // Loading the libraries again for each file would take a minute in all.
    isolate: false,
    setupFiles: ['libs/engine/test/each-file.ts'],
    sequence: { sequencer: LongFirst },
    // Tests trust only certificates of their own. Reading a machine's bundle doubles the time in which Node starts.
    env: { NODE_EXTRA_CA_CERTS: '' },
  },
});
