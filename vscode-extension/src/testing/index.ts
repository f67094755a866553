import * as vscode from 'vscode';
import type { CheckStates } from '../checks';
import { messageOf, reportingErrors } from '../errors';
import { type Check, runChecksRequest } from '../protocol';
import type { Server } from '../server';
import { Results } from './results';
import { TestTree } from './tree';

/** Makes each check a test: in the Test Explorer and in the gutter. */
export function registerTesting(context: vscode.ExtensionContext, server: Server, states: CheckStates): void {
  const controller = vscode.tests.createTestController('aotps', 'aotps checks');
  const results = new Results(controller);
  const tree = new TestTree(context, controller, states, results);

  const runFile = async (run: vscode.TestRun, file: vscode.TestItem, wanted: (item: vscode.TestItem) => boolean) => {
    const wantedItems = () => [...file.children].map(([, item]) => item).filter(wanted);
    let waiting: Map<string, vscode.TestItem> | undefined;
    const finish = (check: Check) => {
      const item = waiting?.get(check.name);
      if (item !== undefined) {
        waiting?.delete(check.name);
        results.report(run, item, check);
      }
    };
    let listener: vscode.Disposable | undefined;
    try {
      const { version, hasErrors } = await tree.load(file);
      waiting = new Map(wantedItems().map((item) => [item.id, item]));
      if (waiting.size === 0 && !hasErrors) {
        return;
      }
      waiting.forEach((item) => run.started(item));
      // A quick check's verdict does not wait for the slow ones.
      listener = states.onDidChange(() => {
        const latest = file.uri && states.get(file.uri);
        if (latest?.version === version) {
          latest.checks.filter(({ state }) => state === 'holds' || state === 'fails').forEach(finish);
        }
      });
      const client = await server.client();
      (await client.sendRequest(runChecksRequest, { uri: file.id, checks: [...waiting.keys()] }, run.token)).checks.forEach(finish);
    } catch (error) {
      if (!run.token.isCancellationRequested) {
        const items = waiting === undefined ? wantedItems() : [...waiting.values()];
        (items.length > 0 ? items : [file]).forEach((item) => run.errored(item, new vscode.TestMessage(messageOf(error))));
        waiting?.clear();
      }
    } finally {
      listener?.dispose();
      waiting?.forEach((item) => run.skipped(item));
    }
  };

  controller.createRunProfile('Run checks', vscode.TestRunProfileKind.Run, async (request) => {
    const run = controller.createTestRun(request);
    try {
      if (request.include === undefined) {
        await tree.discover();
      }
      const included = new Set(request.include ?? [...controller.items].map(([, file]) => file));
      const excluded = new Set(request.exclude);
      // One file at a time: each check may take all the memory that the settings allow.
      for (const file of new Set([...included].map((item) => item.parent ?? item))) {
        if (!run.token.isCancellationRequested && !excluded.has(file)) {
          await runFile(run, file, (item) => (included.has(file) || included.has(item)) && !excluded.has(item));
        }
      }
    } finally {
      run.end();
    }
  }, true);

  // A test's menus pass the item, and a message's button an object that holds it.
  const explore = async (source: vscode.TestItem | { test: vscode.TestItem }) => {
    const { id, parent: file } = 'test' in source ? source.test : source;
    if (file === undefined) {
      throw new Error('Choose one of the checks of this file.');
    }
    await tree.load(file);
    await vscode.commands.executeCommand('aotps.explore', { uri: file.id, check: id });
  };
  context.subscriptions.push(
    controller,
    vscode.commands.registerCommand('aotps.exploreTest', (source: Parameters<typeof explore>[0]) => reportingErrors(() => explore(source))),
  );
}
