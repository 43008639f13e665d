import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { minify } from 'terser';
import { answering, complete, lines, patch, skeleton } from './support/mock.js';

const root = fileURLToPath(new URL('..', import.meta.url));

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd }).catch((error) =>
    assert.fail(error.message + error.stdout),
  );
  return stdout;
}

/** The bytes of `load`, bundled without these modules, minified and gzipped. */
async function sizeWithout(...external) {
  const stdin = { contents: "export { load } from './src/index.js'", resolveDir: root };
  const { outputFiles } = await build({ stdin, external, bundle: true, minify: true, format: 'esm', write: false });
  const { code } = await minify(outputFiles[0].text, { module: true, compress: { passes: 2 } });
  return gzipSync(code, { level: 9 }).length;
}

test('load is under 7 KB, minified and gzipped, and under 10 KB with what it imports on demand', async (t) => {
  const [alone, all] = [await sizeWithout('./update.js', './wants.js'), await sizeWithout()];
  t.diagnostic(`${alone} bytes, and ${all} with updates and wants`);
  assert.ok(alone < 7 * 1024, `${alone} bytes`);
  assert.ok(all < 10 * 1024, `${all} bytes`);
});

test('the packed package installs alone in an empty project, works and type-checks', async (t) => {
  const project = mkdtempSync(join(tmpdir(), 'pjs-pack-'));
  t.after(() => rmSync(project, { recursive: true }));
  await run(root, 'npm', 'pack', '--pack-destination', project);
  const [archive] = readdirSync(project);
  writeFileSync(join(project, 'package.json'), '{"type":"module","private":true}');
  await run(project, 'npm', 'install', '--offline', '--no-audit', '--no-fund', `./${archive}`);
  const listed = (...path) => readdirSync(join(project, ...path)).filter((name) => !name.startsWith('.'));
  assert.deepEqual(listed('node_modules'), ['@pjs']);
  assert.deepEqual(listed('node_modules', '@pjs', 'client'), ['README.md', 'package.json', 'src', 'types']);

  const { url } = await answering(t, lines(skeleton({}), patch(1, '', { a: 1 }), complete(2)));
  const script = `import * as pjs from '@pjs/client'; console.log(Object.keys(pjs).join(), await pjs.load('${url}').when('/a'))`;
  assert.equal(
    await run(project, process.execPath, '--input-type=module', '--eval', script),
    'PjsClient,PjsError,createHttpTransport,createWebSocketTransport,load,loadPacked,parseBigInts,records 1\n',
  );

  for (const peer of ['vue', '@tanstack'])
    symlinkSync(join(root, 'node_modules', peer), join(project, 'node_modules', peer));
  mkdirSync(join(project, 'src'));
  copyFileSync(join(root, 'test/support/consumer.ts'), join(project, 'src/consumer.ts'));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await run(
    project,
    process.execPath,
    tsc,
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'src/consumer.ts',
  );
});
