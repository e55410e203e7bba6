import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startRenderer } from '../../../../src/engine/jobs/process/isolated-renderer.ts';
import { builtFile } from '../../../../src/fileio/built-file.ts';
import { setLanguage } from '../../../../src/messages/text.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { openPicture, plainPng, previewJob } from '../../../support/images.ts';
import { L_SHAPE } from '../../../support/models.ts';

const soundJob = async () =>
  previewJob(scratchFolder({ 'a.1.png': await plainPng([200, 0, 0]), 'a.2.png': await plainPng([0, 0, 200]) }));

/** Reading a pipe that nobody writes to blocks the renderer's main thread for ever. */
async function hangingJob() {
  const job = await soundJob();
  for (const { location } of job.files) {
    rmSync(location);
    execFileSync('mkfifo', [location]);
  }
  return job;
}

/** Living processes as [id, parent's id]. */
const renderProcesses = () =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes('preview-process.cjs'))
    .map((line) => line.trim().split(/\s+/, 2).map(Number));
const childrenOf = (parent) => renderProcesses().flatMap(([pid, ppid]) => (ppid === parent ? [pid] : []));
const patiently = { timeout: 30_000, interval: 100 };

async function expectCard(pending, cause) {
  const preview = await pending;
  expect(preview).toMatchObject({ status: 'card', transient: true, warnings: [expect.stringMatching(cause)] });
  expect((await openPicture(preview.poster)).width).toBe(64);
}

test('renders jobs in turn, with progress', async () => {
  using renderer = startRenderer();
  const steps = [];
  const [first, second] = await Promise.all([
    renderer.render(await soundJob(), { onProgress: (...step) => steps.push(step.join('/')) }),
    renderer.render(await previewJob(scratchFolder({ 'a.wav': 'x' }))),
  ]);
  expect([first.status, first.transient, second.status, second.transient]).toEqual([
    'rendered',
    undefined,
    'card',
    undefined,
  ]);
  expect(steps).toEqual(['1/3', '2/3', '3/3']);
});

test('the built renderer finds the library that cuts up concave faces', async () => {
  using renderer = startRenderer();
  const obj = `${L_SHAPE.map((point) => `v ${point.join(' ')}\n`).join('')}f 1 2 3 4 5 6\n`;
  const preview = await renderer.render(await previewJob(scratchFolder({ 'a.obj': obj })));
  expect(preview).toMatchObject({ status: 'rendered', warnings: [], facts: { triangles: 4 } });
});

test("warnings come in the caller's language", async () => {
  setLanguage('de');
  onTestFinished(() => setLanguage('en'));
  using renderer = startRenderer();
  const { warnings } = await renderer.render(await previewJob(scratchFolder({ 'a.1.png': '', 'a.2.png': '' })));
  expect(warnings).toEqual([expect.stringContaining('Die Datei ist leer')]);
});

test('too much memory gives a card that says so', async () => {
  vi.stubEnv('SQ_RENDER_MEGABYTES', '20');
  onTestFinished(() => vi.unstubAllEnvs());
  using renderer = startRenderer();
  await expectCard(renderer.render(await hangingJob()), /memory limit of 20 MB/);
});

test('a limit that is no number is refused', () => {
  vi.stubEnv('SQ_RENDER_SECONDS', 'soon');
  onTestFinished(() => vi.unstubAllEnvs());
  expect(() => startRenderer()).toThrow(/SQ_RENDER_SECONDS must be a number/);
});

describe.skipIf(process.platform === 'win32')('a renderer that is stuck', () => {
  test('is ended at the time limit', async () => {
    using renderer = startRenderer({ seconds: 0.5 });
    await expectCard(renderer.render(await hangingJob()), /time limit of 0.5 s/);
    await vi.waitFor(() => expect(childrenOf(process.pid)).toEqual([]), patiently);
  });

  test('may crash without harm to the next job', async () => {
    using renderer = startRenderer();
    const pending = renderer.render(await hangingJob());
    for (const pid of childrenOf(process.pid)) process.kill(pid, 'SIGKILL');
    await expectCard(pending, /crashed \(SIGKILL\)/);
    expect((await renderer.render(await soundJob())).status).toBe('rendered');
  });

  test('stops when aborted or disposed', async () => {
    const renderer = startRenderer();
    const job = await hangingJob();
    await expect(renderer.render(job, { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      code: 'interrupted',
    });
    setTimeout(() => renderer[Symbol.dispose](), 200);
    await expect(renderer.render(job)).rejects.toMatchObject({ code: 'interrupted' });
    await vi.waitFor(() => expect(childrenOf(process.pid)).toEqual([]), patiently);
  });

  test('does not outlive a killed parent, and prints nothing', async () => {
    const contents = `import { startRenderer } from './jobs/process/isolated-renderer.ts';
      const renderer = startRenderer();
      await renderer.render(${JSON.stringify(await soundJob())});
      renderer.render(${JSON.stringify(await hangingJob())});
      setTimeout(() => console.log('stuck'), 300);`;
    const outfile = join(scratchFolder(), 'parent.mjs');
    const define = { 'import.meta.dirname': JSON.stringify(builtFile('')) };
    const stdin = { contents, resolveDir: join(import.meta.dirname, '../../../../src/engine') };
    buildSync({
      stdin,
      outfile,
      define,
      bundle: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      external: ['../preview.ts'],
    });
    const parent = spawn(process.execPath, [outfile]);
    onTestFinished(() => void parent.kill('SIGKILL'));
    const [output] = await Promise.race([once(parent.stdout, 'data'), once(parent.stderr, 'data')]);
    expect(String(output)).toBe('stuck\n');
    const [child] = childrenOf(parent.pid);
    expect(child).toBeDefined();
    parent.kill('SIGKILL');
    await vi.waitFor(() => expect(renderProcesses().map(([pid]) => pid)).not.toContain(child), patiently);
  });
});
