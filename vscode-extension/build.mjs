// Builds the extension into dist/, and lists the bundled files in out/inputs.json for the third-party notices.
import fs from 'node:fs';
import { build } from 'esbuild';
import { grammars } from './grammars.mjs';

const bundles = [
  { entryPoints: ['src/extension.ts'], platform: 'node', format: 'cjs', target: 'node20', external: ['vscode'] },
  { entryPoints: ['webview/main.ts', 'webview/style.css'], entryNames: 'explorer', platform: 'browser', format: 'iife', target: 'es2022' },
];

fs.rmSync('dist', { recursive: true, force: true });
const results = await Promise.all(bundles.map((bundle) =>
  build({ bundle: true, minify: true, metafile: true, outdir: 'dist', logLevel: 'warning', ...bundle })));

for (const [language, grammar] of Object.entries(grammars)) {
  fs.writeFileSync(`dist/${language}.tmLanguage.json`, JSON.stringify(grammar));
}
fs.cpSync('../examples', 'dist/examples', { recursive: true });

fs.mkdirSync('out', { recursive: true });
fs.writeFileSync('out/inputs.json', JSON.stringify(results.flatMap((result) => Object.keys(result.metafile.inputs))));
