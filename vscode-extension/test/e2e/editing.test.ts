import { inVSCode } from './harness';
import { pushdown, scheme, stacks, unorderedRule } from './specifications';

const test = inVSCode({
  files: { 'main job.aotps': stacks, 'live.aotps': stacks, 'fix.aotps': stacks, 'calls.aotps': pushdown, 'SCHEME.HRS': scheme },
  settings: { 'aotps.liveChecks.enabled': false, 'aotps.inlayHints.orders': false },
});

test('an ordering violation is marked as it is typed, until it is mended', async (code) => {
  await code.open('main job.aotps');
  await code.status('2 not run').waitFor();
  await code.goTo(10);
  await code.type(unorderedRule);
  await code.goTo(10, unorderedRule.indexOf('x') + 1);
  await code.error.waitFor({ state: 'attached' });
  await code.status('file has errors').waitFor();
  await code.command('Show or Focus Hover');
  await code.page.locator('.monaco-hover:visible', { hasText: /x \(order 1\) is kept[^]*ordering/ }).waitFor();
  await code.screenshot('ordering');
  await code.press('Escape');

  await code.goTo(10, unorderedRule.lastIndexOf('x') + 1);
  await code.press('Delete');
  await code.type('a(end1)');
  await code.error.waitFor({ state: 'detached' });
  await code.status('2 not run').waitFor();
});

test('a code action runs a check, and the verdict shows at it', async (code) => {
  await code.goTo(11, 8);
  await code.codeAction('Run check finishes');
  await code.lens('✓ holds').waitFor();
  await code.line(/finishes.*✓\sholds/).waitFor();
  await code.status('1 not run, 1 holds').waitFor();
  await code.screenshot('verdict');
});

test('a rule is flattened, the verdicts stay, and one undo takes it back', async (code) => {
  const deep = code.line('root(a(a(_)), y)');
  await deep.waitFor();
  await code.goTo(7, 8);
  await code.codeAction('Flatten rule');
  await deep.waitFor({ state: 'detached' });
  await code.line('-> {').waitFor();
  await code.status('2 not run').waitFor();
  await code.command('aotps: Run All Checks');
  await code.status('2 hold').waitFor();
  await code.screenshot('flattened');

  await code.press('Control+z');
  await deep.waitFor();
  await code.line('-> {').waitFor({ state: 'detached' });
  await code.line('root(a(end1), y)').waitFor();
});

test('a verdict flips while typing', async (code) => {
  await code.open('live.aotps');
  await code.status('2 not run').waitFor();
  code.configure({ 'aotps.liveChecks.enabled': true });
  await code.status('2 hold').waitFor();
  await code.goTo(10);
  await code.type('rule done, root(x, y) -> fill, root(x, y)');
  await code.line(/oneWay.*✗\sfails/).waitFor();
  await code.status('1 fails, 1 holds').waitFor();
  await code.error.waitFor({ state: 'attached' });
  await code.screenshot('flipped');

  await code.press('Control+/');
  await code.line('// rule done').waitFor();
  await code.line(/oneWay.*✓\sholds/).waitFor();
  await code.error.waitFor({ state: 'detached' });
});

test('a quick fix mends a misspelt name', async (code) => {
  await code.open('fix.aotps');
  await code.goTo(8, 16);
  await code.type('n,');
  await code.press('Delete');
  await code.line('pop: drainn,').waitFor();
  await code.goTo(8, 12);
  await code.error.waitFor({ state: 'attached' });
  await code.codeAction(/\bdrain\b/);
  await code.line('pop: drain,').waitFor();
  await code.status('2 hold').waitFor();
});

test('rename changes every use, and quotes the name', async (code) => {
  await code.goTo(5, 17);
  await code.press('F2');
  await code.page.locator('.rename-box input:focus').fill('pour out');
  await code.press('Enter');
  await code.line('location fill, "pour out", done').waitFor();
  await code.line('check oneWay: "pour out" never').waitFor();
  await code.line('drain').waitFor({ state: 'detached' });
  await code.status('2 hold').waitFor();
});

test('a recursion scheme gets its verdict', async (code) => {
  await code.open('SCHEME.HRS');
  await code.status('1 holds').waitFor();
  await code.lens('✓ holds').waitFor();
  await code.screenshot('scheme');
});

test('an example opens untitled, and is checked', async (code) => {
  await code.command('aotps: New Specification from Example');
  await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'model pushdown' }).first().waitFor();
  await code.screenshot('examples');
  await code.pick('two-stacks');
  await code.page.locator('.monaco-editor[data-uri^="untitled:"]').waitFor();
  await code.status(/aotps: \d+ holds?$/).waitFor();
});

test('the server can be restarted', async (code) => {
  await code.open('calls.aotps');
  await code.status('1 holds').waitFor();
  await code.command('aotps: Restart Server');
  await code.command('aotps: Show Log');
  await code.page.locator('.output-view .view-line', { hasText: /Starting.*bin\/aotps/ }).nth(1).waitFor();
  await code.screenshot('log');
  await code.command('View: Toggle Panel Visibility');
  await code.open('calls.aotps');
  await code.status('1 holds').waitFor();
});

test('an encoding and pre* open beside the file, and the encoding is checked too', async (code) => {
  const beside = code.page.locator('.editor-group-container').nth(1);
  await code.command('aotps: Show Encoding');
  await beside.locator('.view-line', { hasText: /^symbol\s/ }).first().waitFor();
  await beside.locator('.codelens-decoration', { hasText: /✓\sholds/ }).waitFor();
  await code.screenshot('encoding');
  await code.command("aotps: Show pre* of Check's Target");
  await beside.locator('.view-line', { hasText: /^set\spre_run/ }).waitFor();
  await code.screenshot('prestar');
});

test('the walkthrough opens', async (code) => {
  await code.command('View: Close Editors in Other Groups');
  await code.command('Welcome: Open Walkthrough...');
  await code.page.getByPlaceholder('Select a walkthrough to open').waitFor();
  await code.pick('Get started with aotps');
  await code.webview.getByRole('heading', { name: 'A specification' }).waitFor();
  await code.screenshot('walkthrough');
});
