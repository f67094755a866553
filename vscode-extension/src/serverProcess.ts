import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { createInterface } from 'node:readline';

const spawnFailures: Record<string, string> = {
  ENOENT: 'was not found',
  ENOTDIR: 'was not found',
  EACCES: 'is not an executable file',
  ENOEXEC: 'is not a program for this machine',
};

/** A running `aotps lsp`. */
export class ServerProcess {
  /** Resolves when the process has ended, to how it ended, in words. */
  readonly ended: Promise<string>;

  static async start(command: string, log: (line: string) => void): Promise<ServerProcess> {
    try {
      // Not in the workspace: Windows looks for a bare name in the working directory first.
      const child = spawn(command, ['lsp'], { cwd: os.homedir(), windowsHide: true });
      await once(child, 'spawn');
      return new ServerProcess(child, log);
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      throw new Error(spawnFailures[code] ?? `could not be run (${message})`, { cause });
    }
  }

  private constructor(readonly child: ChildProcessWithoutNullStreams, log: (line: string) => void) {
    let lastLine = '';
    createInterface({ input: child.stderr }).on('line', (line) => {
      lastLine = line.trim().slice(0, 200) || lastLine;
      log(line);
    });
    child.on('error', (error) => log(error.message));
    this.ended = new Promise((resolve) => {
      child.on('close', (status, signal) => {
        const how = status === null ? `was ended by ${signal ?? 'a signal'}` : `exited with status ${status}`;
        resolve(lastLine === '' ? how : `${how} (${lastLine})`);
      });
    });
  }
}
