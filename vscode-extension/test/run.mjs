// Compiles and runs test/unit or test/e2e. Usage: node test/run.mjs unit|e2e [FILE-NAME-PART] [NODE-TEST-FLAG…]
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import process from 'node:process';
import { buildSync } from 'esbuild';

const [kind, ...rest] = process.argv.slice(2);
const flags = rest.filter((argument) => argument.startsWith('-'));
const part = rest.find((argument) => !argument.startsWith('-')) ?? '';
const files = fs.readdirSync(`test/${kind}`).filter((name) => name.endsWith('.test.ts') && name.includes(part));
if (files.length === 0) {
  throw new Error(`no file of test/${kind} has "${part}" in its name`);
}

if (kind === 'e2e') {
  const printed = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
  process.env.AOTPS_CODE_SERVER ??= printed('bash', '../scripts/install-code-server');
  process.env.AOTPS_VSIX ??= printed('go', 'run', '../cmd/aotps-release', '-vsix', '-out', 'out');
}

const outdir = `out/${kind}`;
buildSync({ entryPoints: files.map((name) => `test/${kind}/${name}`), outdir, bundle: true, packages: 'external', platform: 'node', sourcemap: true });
const compiled = files.map((name) => `${outdir}/${name.replace(/\.ts$/, '.js')}`);
const node = ['--enable-source-maps', '--test', '--test-concurrency=1', '--test-reporter=spec', ...flags, ...compiled];
process.exit(spawnSync(process.execPath, node, { stdio: 'inherit' }).status ?? 1);
