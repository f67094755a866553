import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { configuredServer } from '../../src/serverPath';

const home = path.resolve('/home/me');
const folder = path.resolve('/my project');
const absolute = path.resolve('/opt/my tools/aotps');

test('paths that the workspace has no say in hold whether or not it is trusted', () => {
  for (const trusted of [true, false]) {
    const resolve = (setting: string) => configuredServer(setting, { home, folder, trusted });
    assert.equal(resolve(' '), undefined);
    assert.equal(resolve('aotps'), 'aotps');
    assert.equal(resolve(`"${absolute}" `), absolute);
    assert.equal(resolve('~/go/bin/aotps'), path.join(home, 'go/bin/aotps'));
  }
});

test('a path into the workspace needs a trusted workspace', () => {
  for (const setting of ['bin/aotps', './bin/aotps', '${workspaceFolder}/bin/aotps']) {
    assert.equal(configuredServer(setting, { home, folder, trusted: true }), path.join(folder, 'bin/aotps'));
    assert.equal(configuredServer(setting, { home, folder, trusted: false }), undefined);
    assert.equal(configuredServer(setting, { home, folder: undefined, trusted: true }), undefined);
  }
});
