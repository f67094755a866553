import * as vscode from 'vscode';
import type { Check, Checks } from './protocol';
import type { Server } from './server';

const analysisSeconds = 60;

export function rangeOf({ range: { start, end } }: Check): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

/** What the server last said of the checks of each open document. */
export class CheckStates {
  private readonly byDocument = new Map<string, Checks>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(context: vscode.ExtensionContext, private readonly server: Server) {
    context.subscriptions.push(
      this.changed,
      server.onDidChangeChecks((checks) => {
        // The server spells some URIs differently.
        const uri = vscode.Uri.parse(checks.uri);
        if (openDocument(uri) !== undefined) {
          this.byDocument.set(uri.toString(), checks);
          this.changed.fire(uri);
        }
      }),
      server.onDidChangeState(() => {
        if (server.state === 'stopped') {
          [...this.byDocument.keys()].forEach((key) => this.forget(vscode.Uri.parse(key)));
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.forget(uri)),
    );
  }

  get(uri: vscode.Uri): Checks | undefined {
    return this.byDocument.get(uri.toString());
  }

  /** Waits until the server has analysed the document's present text. */
  async current(document: vscode.TextDocument): Promise<Checks> {
    await this.server.client();
    return new Promise((resolve, reject) => {
      const finish = (settle: () => void) => {
        clearTimeout(timer);
        listener.dispose();
        settle();
      };
      const look = () => {
        const checks = this.get(document.uri);
        if (checks?.version === document.version) {
          finish(() => resolve(checks));
        }
      };
      const timer = setTimeout(() => finish(() => reject(new Error('The aotps server has not analysed this file.'))), analysisSeconds * 1000);
      const listener = this.onDidChange(look);
      look();
    });
  }

  private forget(uri: vscode.Uri): void {
    if (this.byDocument.delete(uri.toString())) {
      this.changed.fire(uri);
    }
  }
}
