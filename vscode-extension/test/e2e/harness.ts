// Runs a real VS Code (code-server, seen through Chromium) with the packaged extension installed.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { type Browser, chromium } from 'playwright-core';
import { patienceMs, Workbench } from './workbench';

export interface Setup {
  /** The workspace's files, by relative path. */
  files: Record<string, string>;
  /** The user's settings. */
  settings?: Record<string, unknown>;
  /** Opens the workspace in Restricted Mode. */
  untrusted?: boolean;
  viewport?: { width: number; height: number };
}

const quietSettings = {
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

const offlineFlags = [
  '--disable-background-networking', '--disable-component-update', '--disable-gpu', '--disable-quic', '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/**
 * Starts one VS Code for the tests of a file, and returns the function that declares them.
 * They run in order in one window, so each should work on a file of its own. A failure leaves a picture in out/screenshots.
 */
export function inVSCode(setup: Setup): (name: string, body: (code: Workbench) => Promise<void>) => void {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'aotps-e2e-'));
  let server: ChildProcess | undefined;
  let browser: Browser | undefined;
  let code: Workbench;

  before(async () => {
    const folder = path.join(root, 'my project');
    // Unlike the user's settings, the machine's are read again when their file changes.
    const settingsFile = path.join(root, 'data/Machine/settings.json');
    Object.entries(setup.files).forEach(([name, text]) => write(path.join(folder, name), text));
    write(path.join(root, 'data/User/settings.json'), JSON.stringify({ ...quietSettings, ...setup.settings }));
    write(settingsFile, '{}');

    server = launch(root, setup.untrusted ?? false);
    const url = await addressOf(server);
    const executablePath = process.env.AOTPS_CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: offlineFlags });
    const page = await browser.newPage({ viewport: setup.viewport ?? { width: 1400, height: 800 }, locale: 'en-US' });
    page.setDefaultTimeout(patienceMs);
    await page.goto(`${url}/?folder=${encodeURIComponent(folder)}`, { timeout: 180_000 });
    await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 180_000 });
    code = new Workbench(page, folder, settingsFile);
  });

  after(async () => {
    await browser?.close();
    if (server !== undefined && terminate(server)) {
      await once(server, 'exit');
    }
    fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  });

  return (name, body) => {
    test(name, async () => {
      try {
        await body(code);
      } catch (error) {
        await code.screenshot(`failed ${name}`);
        await code.page.keyboard.press('Escape');
        throw error;
      }
    });
  };
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}

function launch(root: string, untrusted: boolean): ChildProcess {
  const { AOTPS_CODE_SERVER: program, AOTPS_VSIX: vsix } = process.env;
  if (program === undefined || vsix === undefined) {
    throw new Error('run these tests with "npm run test:e2e"');
  }
  const config = path.join(root, 'config.yaml');
  write(config, 'auth: none\n');
  const home = path.join(root, 'home');
  const env = { ...process.env, XDG_CACHE_HOME: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home };
  const profile = ['--config', config, '--user-data-dir', path.join(root, 'data'), '--extensions-dir', path.join(root, 'extensions')];
  execFileSync(program, [...profile, '--install-extension', path.resolve(vsix)], { env });

  const flags = ['--bind-addr', '127.0.0.1:0', '--disable-getting-started-override', '--disable-proxy'];
  // In a process group of its own, so that one signal ends the extension host and the language server too.
  const server = spawn(program, [...profile, ...flags, ...untrusted ? [] : ['--disable-workspace-trust']],
    { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  // Ctrl-C does not reach that group.
  process.on('exit', () => terminate(server));
  process.on('SIGTERM', () => process.exit(1));
  return server;
}

/** Reports whether the server was still running. */
function terminate({ pid, exitCode, signalCode }: ChildProcess): boolean {
  return pid !== undefined && exitCode === null && signalCode === null && process.kill(-pid, 'SIGTERM');
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let printed = '';
    server.stdout?.on('data', (chunk: Buffer) => {
      printed += chunk.toString();
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(printed)?.[1];
      if (address !== undefined) {
        resolve(address);
      }
    });
    server.on('exit', () => reject(new Error(`code-server exited:\n${printed}`)));
  });
}
