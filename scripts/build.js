// Installs and builds whatever is missing or stale. It runs before any package exists, so it uses only Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Keystead needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

function digest(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function run(command, args) {
  // Standard output is kept for the server's own words.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2] });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs `make` unless it has already succeeded for exactly these inputs. */
function refresh(stamp, inputs, make) {
  const wanted = digest(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  make();
  writeFileSync(stamp, wanted);
}

// As `prepare`, which builds an installation from git, it runs inside npm's own install.
if (process.argv[2] !== '--after-install') {
  refresh('node_modules/.keystead-installed', ['package-lock.json'], () => {
    run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund']);
  });
} else if (!existsSync('node_modules/vite')) process.exit(0);

function filesIn(directory) {
  return readdirSync(directory, { recursive: true })
    .map((name) => join(directory, name))
    .filter((file) => !file.endsWith('.test.ts') && statSync(file).isFile())
    .sort();
}

refresh('dist/.keystead-built', ['package-lock.json', 'tsconfig.json', ...filesIn('src')], () => {
  for (const name of existsSync('dist') ? readdirSync('dist') : []) {
    if (name !== 'console') rmSync(join('dist', name), { recursive: true });
  }
  run('npm', ['exec', '--no', '--', 'tsc', '--noCheck']);
  run('npm', ['exec', '--no', '--', 'tsc', '--noCheck', '-p', 'src/client']);
  chmodSync('dist/cli/main.js', 0o755);
});

const consoleInputs = ['package-lock.json', ...filesIn('console'), ...filesIn('src/client')];

refresh('dist/console/.keystead-built', consoleInputs, () => {
  run('npm', ['exec', '--no', '--', 'vite', 'build', 'console', '--logLevel', 'warn']);
  // The server sends these to browsers that take them.
  for (const file of filesIn('dist/console/assets'))
    writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
});
