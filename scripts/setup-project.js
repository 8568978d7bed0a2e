// The part of the set-up that stays inside the clone. Paths are relative to its root.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['libs', 'services', 'clients', 'bench'];
const BUILD_SETTINGS = [
  'package-lock.json',
  'tsconfig.base.json',
  'scripts/build.js',
  'scripts/build-console.js',
  'scripts/licenses.js',
  'scripts/precompile.js',
];
const BUILD_STAMP = 'dist/.sources';

/** An installed package comes built, and has no source. */
export function isCheckout() {
  return existsSync('libs');
}

export function npmPackages() {
  if (isInstalledAsLocked()) return;
  console.log('Installing the npm packages that package-lock.json lists, into node_modules/');
  // Under `npm install --global` or `npm pack --dry-run`, it would inherit that flag.
  const flags = ['--global=false', '--location=project', '--dry-run=false', '--prefix=.', '--include=dev'];
  // No package needs its install script, and ours would start this again.
  run('npm', ['ci', ...flags, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
}

export function build() {
  const digest = digestOfSources();
  if (existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === digest) return;
  console.log('Building dist/');
  run(process.execPath, ['scripts/build.js']);
  writeFileSync(BUILD_STAMP, digest);
}

/**
 * npm records what it installed, once it has finished. Optional packages are those of other platforms, and a
 * package's bundle may lack one that the lock file has to list.
 */
function isInstalledAsLocked() {
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(record)) return false;
  const [locked, installed] = ['package-lock.json', record].map(
    (file) => JSON.parse(readFileSync(file, 'utf8')).packages,
  );
  return Object.entries(locked).every(([path, { version, optional, inBundle }]) =>
    installed[path] ? installed[path].version === version : optional || inBundle || path === '',
  );
}

function digestOfSources() {
  const sources = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  ).filter((path) => !path.endsWith('.spec.ts') && statSync(path, { throwIfNoEntry: false })?.isFile());
  const hash = createHash('sha256');
  for (const path of [...BUILD_SETTINGS, ...sources.sort()])
    hash.update(`\0${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

function run(command, args) {
  const { status, error } = spawnSync(command, args, { stdio: 'inherit' });
  if (status !== 0)
    throw new Error(`\`${[command, ...args].join(' ')}\` failed${error ? `: ${error.message}` : '.'}`);
}
