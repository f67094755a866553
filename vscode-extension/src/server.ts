import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

/** The language server's process and the connection to it. Both are replaced on a restart. */
export class Server {
  private readonly current: LanguageClient;

  constructor(context: vscode.ExtensionContext) {
    const command = context.asAbsolutePath(process.platform === 'win32' ? 'bin/aotps.exe' : 'bin/aotps');
    this.current = new LanguageClient('aotps', { command, args: ['lsp'] }, { documentSelector: [{ language: 'aotps' }] });
  }

  /** Waits for the server to start. Ask again for each request: do not keep the result. */
  async client(): Promise<LanguageClient> {
    await this.current.start();
    return this.current;
  }

  async stop(): Promise<void> {
    await this.current.stop();
  }
}
