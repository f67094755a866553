import path from 'node:path';

export interface Surroundings {
  home: string;
  /** The first workspace folder on disk. */
  folder: string | undefined;
  trusted: boolean;
}

/**
 * The program that the setting aotps.server.path names, or undefined for the bundled one.
 * A bare name is left for the system to find on PATH.
 */
export function configuredServer(setting: string, { home, folder, trusted }: Surroundings): string | undefined {
  const value = setting.trim().replace(/^"(.*)"$/, '$1').replace(/^\$\{workspaceFolder\}/, '.');
  if (value === '') {
    return undefined;
  }
  if (/^~[/\\]/.test(value)) {
    return path.join(home, value.slice(2));
  }
  if (path.isAbsolute(value) || path.basename(value) === value) {
    return value;
  }
  // The workspace supplies this program, even if the user's own settings name it.
  return trusted && folder !== undefined ? path.resolve(folder, value) : undefined;
}
