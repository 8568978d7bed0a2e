// Bundles the command line, the services, the web console and the benchmark into dist/. Arguments name bundles.
import { existsSync } from 'node:fs';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';
import { buildConsole } from './build-console.js';
import { writeLicenses } from './licenses.js';
import { precompile } from './precompile.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** `import text from './file?raw'`, as Vitest reads it. */
const rawImports = {
  name: 'raw-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/\?raw$/, '')),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /./ }, async ({ path, suffix }) =>
      suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined,
    );
  },
};

/** Nest injects by the types of a constructor's parameters, which only TypeScript itself can emit. */
const decoratorMetadata = {
  name: 'decorator-metadata',
  setup(bundler) {
    const compilerOptions = {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.ESNext,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      verbatimModuleSyntax: true,
      inlineSourceMap: true,
    };
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/^\s*@[A-Z]/m.test(source)) return undefined;
      return { contents: ts.transpileModule(source, { fileName: path, compilerOptions }).outputText };
    });
  },
};

/**
 * A service loads `dependencies` from node_modules: they have native code or read their own files, or OpenTelemetry
 * instruments them as they load. All else is bundled, but for optional packages that are not installed.
 */
const bundledPackages = {
  name: 'bundled-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, importer }) => {
      const [name] = /^(?:@[^/]+\/)?[^/]+/.exec(path);
      // zod is a dependency only for the client's types.
      const isLeftOut =
        name in dependencies ? name !== 'zod' : importer.includes('node_modules') && !isInstalled(name);
      return isLeftOut ? { path, external: true } : undefined;
    });
  },
};

function isInstalled(name) {
  return existsSync(join(root, 'node_modules', name));
}

const common = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
  plugins: [rawImports, decoratorMetadata],
};

const services = await readdir(join(root, 'services'));
const { dependencies, devDependencies } = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));

const requireForPackages = {
  js: "import { createRequire as $require } from 'node:module'; const require = $require(import.meta.url);",
};

const bundles = {
  // Packages are bundled too: the command line is judged by how fast it starts.
  cli: {
    entryPoints: {
      cli: 'clients/cli/src/main.ts',
      cob2: 'clients/cli/src/compile/cob2-main.ts',
      rccbuild: 'clients/cli/src/rccbuild/rccbuild-main.ts',
      supervisor: 'clients/cli/src/stack/supervisor-main.ts',
    },
    chunkNames: 'cli-chunks/[name]-[hash]',
    // These load native code.
    external: ['koffi', 'pg'],
    banner: requireForPackages,
  },
  // Scripts that evaluate to a function of `require`. The parsers are apart, since only a project file needs them.
  precompiled: {
    entryPoints: {
      'quick-build': 'clients/cli/src/build/quick-build.ts',
      yaml: './node_modules/yaml/dist/index.js',
      zod: './node_modules/zod/index.js',
    },
    outdir: 'dist/precompiled',
    splitting: false,
    format: 'cjs',
    external: ['koffi', 'yaml', 'zod'],
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    legalComments: 'none',
    banner: { js: '(require) => { "use strict"; const module = { exports: {} }, { exports } = module;' },
    footer: { js: 'return module.exports; }' },
  },
  // With its packages bundled, a service starts in half the time.
  services: {
    entryPoints: Object.fromEntries(
      services.map((name) => [`services/${name}`, `services/${name}/src/main.ts`]),
    ),
    chunkNames: 'services/chunks/[name]-[hash]',
    plugins: [...common.plugins, bundledPackages],
    // Decorators need it, and chunks do not run in the order of the source.
    banner: { js: `${requireForPackages.js} require('reflect-metadata');` },
    sourcesContent: false,
  },
  client: { entryPoints: { client: 'libs/client/src/package.ts' }, splitting: false, platform: 'neutral' },
  bench: {
    entryPoints: { bench: 'bench/src/main.ts' },
    splitting: false,
    external: Object.keys({ ...dependencies, ...devDependencies }),
  },
};

const wanted = process.argv.slice(2);
if (wanted.length === 0) {
  // The console's bundle knows whether it is stale.
  const old = (await readdir(join(root, 'dist')).catch(() => [])).filter((name) => name !== 'console');
  await Promise.all(old.map((name) => rm(join(root, 'dist', name), { recursive: true })));
}
const names = wanted.length > 0 ? wanted : [...Object.keys(bundles), 'console'];
const results = await Promise.all(
  names.map((name) => (name === 'console' ? buildConsole() : build({ ...common, ...bundles[name] }))),
);
if (wanted.length === 0)
  await writeLicenses(
    root,
    results.flatMap((result) => Object.keys(result?.metafile?.inputs ?? {})),
  );
for (const name of names.includes('precompiled') ? Object.keys(bundles.precompiled.entryPoints) : [])
  precompile(join(root, bundles.precompiled.outdir, `${name}.js`));
