// A bundled package is shipped without its folder, so its licence is shipped in one file beside the bundles.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENSE_FILE = /^(?:licen[cs]e|notice|copying)(?:[-.](?!c?js$)\w+)*$/i;

/** `inputs` are the bundles' source files, from `root`. */
export async function writeLicenses(root, inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const notices = await Promise.all([...folders].map((folder) => noticeOf(resolve(root, folder))));
  await writeFile(join(root, 'dist/licenses.txt'), [...new Set(notices)].sort().join('\n'));
}

async function noticeOf(folder) {
  const read = (name) => readFile(join(folder, name), 'utf8');
  const { name, version, license = 'no licence named' } = JSON.parse(await read('package.json'));
  const files = (await readdir(folder)).filter((file) => LICENSE_FILE.test(file));
  return [`==== ${name} ${version} (${license})\n`, ...(await Promise.all(files.map(read)))].join('\n');
}
