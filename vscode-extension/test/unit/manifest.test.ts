import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

interface Contributions {
  commands: { command: string; title: string }[];
  menus: { commandPalette: { command: string; when: string }[] };
  configuration: { properties: Record<string, { default: unknown }> };
}

const read = (file: string) => fs.readFileSync(file, 'utf8');
const { commands, menus, configuration } = (JSON.parse(read('package.json')) as { contributes: Contributions }).contributes;

/** The first two cells of the rows that match in a page of the manual. */
function rows(page: string, pattern: RegExp): [string, string][] {
  return [...read(`../docs/${page}`).matchAll(pattern)].map(([, first = '', second = '']) => [first.replaceAll('\\', ''), second]);
}

test('the manual lists the commands of the palette', () => {
  const hidden = menus.commandPalette.filter(({ when }) => when === 'false').map(({ command }) => command);
  const offered = commands.filter(({ command }) => !hidden.includes(command)).map(({ title, command }) => [title, command]);
  assert.deepEqual(rows('vscode.md', /^\| ([^|]+) \| `(aotps\.\w+)` \|/gm), offered);
});

test("the server's settings are declared with the server's defaults", () => {
  const ours = rows('vscode.md', /^\| `(aotps\.[\w.]+)` \|/gm).map(([name]) => name);
  const declared = Object.entries(configuration.properties).filter(([name]) => !ours.includes(name));
  assert.deepEqual(
    new Map(declared.map(([name, setting]) => [name, String(setting.default)])),
    new Map(rows('protocol.md', /^\| `(aotps\.[\w.]+)` \| `([\w.]+)` \|/gm)),
  );
});
