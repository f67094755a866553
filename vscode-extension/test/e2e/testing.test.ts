import { inVSCode } from './harness';
import { endless, failing, stacks, unorderedRule } from './specifications';
import type { Workbench } from './workbench';

const test = inVSCode({
  files: { 'good.aotps': stacks, 'models/bad.aotps': failing, 'broken.aotps': stacks + unorderedRule, 'slow.aotps': endless },
  settings: { 'aotps.liveChecks.enabled': false, 'aotps.timeout': 0 },
});

/** A row of the Testing view. Its label is the name and then the state. */
function row(code: Workbench, label: string) {
  return code.page.locator(`.test-explorer .monaco-list-row[aria-label*="${label}"]`);
}

async function run(code: Workbench, label: string) {
  await row(code, label).hover();
  await row(code, label).getByRole('button', { name: 'Run Test' }).click();
}

test('a file that was never opened is listed, and its checks run', async (code) => {
  await code.open('broken.aotps');
  await code.page.locator('.activitybar .codicon-test-view-icon').click();
  await run(code, 'good.aotps');
  await row(code, 'good.aotps (Passed)').waitFor();
});

test('an edit outdates a result, and the gutter runs one check again', async (code) => {
  await code.open('good.aotps');
  const passed = code.editor.locator('.testing-run-glyph.codicon-testing-passed-icon');
  await passed.nth(1).waitFor();
  await code.goTo(10);
  await code.type('rule done, root(x, y) -> done, root(x, y)');
  await code.line('rule done').waitFor();
  await code.status('2 not run').waitFor();
  await passed.first().waitFor({ state: 'detached' });
  await code.screenshot('outdated');
  await code.editor.locator('.testing-run-glyph').first().click();
  await code.status('1 not run, 1 holds').waitFor();
  await passed.waitFor();
});

test('a file with errors does not pass', async (code) => {
  await run(code, 'broken.aotps');
  await row(code, 'broken.aotps (Errored)').waitFor();
  await code.screenshot('errored');
});

test('a cancel stops the check', async (code) => {
  await code.open('slow.aotps');
  await run(code, 'slow.aotps');
  await code.status('1 running').waitFor();
  await code.page.locator('.sidebar').getByRole('button', { name: 'Cancel Test Run' }).click();
  await code.status('1 not run').waitFor();
  await row(code, 'slow.aotps (Running)').waitFor({ state: 'detached' });
});

test('a failure leads to the run explorer', async (code) => {
  await code.open('models/bad.aotps');
  await run(code, 'bad.aotps');
  await row(code, 'bad.aotps (Failed)').waitFor();
  await code.editor.locator('.test-error-content-widget .inner', { hasText: 'fails' }).click();
  const button = code.page.locator('.floating-click-widget:visible', { hasText: 'Open in Run Explorer' }).first();
  await button.waitFor();
  await code.screenshot('failure');
  await button.click();
  await code.webview.getByText('forever').first().waitFor();
  await code.screenshot('failure explored');
});
