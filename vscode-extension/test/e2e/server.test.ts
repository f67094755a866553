import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe } from 'node:test';
import { inVSCode } from './harness';
import { stacks } from './specifications';

const brokenServer = '#!/bin/sh\ntouch "$0.ran"\necho "no such command" >&2\nexit 7\n';

/** The bundled server, leaving its process id where the test can read it. */
const watchedServer = '#!/bin/sh\necho $$ >"$0.pid"\nexec "${0%/*}"/../../extensions/aotps.*/bin/aotps "$@"\n';

describe('a workspace that is not trusted', () => {
  const test = inVSCode({
    untrusted: true,
    files: { 'a.aotps': stacks, 'tools/server': brokenServer, '.vscode/settings.json': '{"aotps.server.path": "tools/server"}' },
  });

  test('gets verdicts from the bundled server, and its own is not run', async (code) => {
    await code.page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
    await code.open('a.aotps');
    await code.status('2 hold').waitFor();
    assert.ok(!fs.existsSync(path.join(code.folder, 'tools/server.ran')));
  });

  test('has its server run once it is trusted', async (code) => {
    await code.command('Workspaces: Manage Workspace Trust');
    await code.page.getByRole('button', { name: /^Trust/ }).first().click();
    await code.notification('exited with status 7').waitFor();
    assert.ok(fs.existsSync(path.join(code.folder, 'tools/server.ran')));
  });
});

describe('a server that cannot start, or dies', () => {
  const test = inVSCode({
    files: { 'a.aotps': stacks, 'tools/server': brokenServer, 'tools/watched': watchedServer },
    settings: { 'aotps.server.path': 'tools/missing' },
  });

  test('is named in one message, with what to do', async (code) => {
    await code.open('a.aotps');
    await code.status('server stopped').waitFor();
    await code.command('Notifications: Show Notifications');
    const messages = code.page.locator('.notifications-center .notification-list-item', { hasText: /aotps/ });
    await messages.filter({ hasText: /could not start: .*tools\/missing was not found\. Correct the setting aotps\.server\.path/ }).waitFor();
    assert.equal(await messages.count(), 1);
    await code.screenshot('cannot start');
    await code.command('Notifications: Clear All Notifications');
  });

  test('has its last words shown and logged', async (code) => {
    code.configure({ 'aotps.server.path': 'tools/server' });
    await code.notification('exited with status 7 (no such command)').getByRole('button', { name: 'Show Log' }).click();
    await code.page.locator('.output-view .view-line', { hasText: /\[info\]\sno\ssuch\scommand/ }).waitFor();
  });

  test('gives way to the bundled one when the setting is cleared', async (code) => {
    code.configure({ 'aotps.server.path': '' });
    await code.open('a.aotps');
    await code.status('2 hold').waitFor();
  });

  test('is started again when it dies, but not for ever', async (code) => {
    const pidFile = path.join(code.folder, 'tools/watched.pid');
    code.configure({ 'aotps.server.path': 'tools/watched' });
    for (let deaths = 0; deaths < 3; deaths++) {
      await code.until(() => fs.existsSync(pidFile));
      // The status may still be the last server's, and one that dies while starting is not started again.
      await code.goTo(10);
      await code.type('check drain never reaches fill ');
      await code.status(`${3 + deaths} hold`).waitFor();
      const pid = Number(fs.readFileSync(pidFile, 'utf8'));
      assert.ok(pid > 0);
      fs.rmSync(pidFile);
      process.kill(pid, 'SIGKILL');
    }
    await code.notification('has stopped 3 times').getByRole('button', { name: 'Retry' }).waitFor();
    await code.status('server stopped').waitFor();
    assert.ok(!fs.existsSync(pidFile));
  });
});
