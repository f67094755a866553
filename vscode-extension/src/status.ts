import * as vscode from 'vscode';
import type { CheckStates } from './checks';
import { languages } from './protocol';
import type { Server } from './server';
import { summarize } from './summary';

/** The status bar's item: the server's state, or the verdicts of the active file. */
export function registerStatus(context: vscode.ExtensionContext, server: Server, states: CheckStates): void {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'aotps';
  item.command = 'aotps.showCommands';
  item.tooltip = 'Show the aotps commands';

  const update = () => {
    const document = vscode.window.activeTextEditor?.document;
    const checks = document && states.get(document.uri);
    item.text = {
      starting: '$(sync~spin) aotps: starting',
      running: checks === undefined ? 'aotps' : summarize(checks),
      stopped: '$(error) aotps: server stopped',
    }[server.state];
    item.backgroundColor = server.state === 'stopped' ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
    void vscode.commands.executeCommand('setContext', 'aotps.running', checks?.checks.some(({ state }) => state === 'running'));
    if (document !== undefined && languages.includes(document.languageId)) {
      item.show();
    } else {
      item.hide();
    }
  };

  context.subscriptions.push(
    item,
    server.onDidChangeState(update),
    states.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidOpenTextDocument(update),
  );
}
