import { expect, onTestFinished, test, vi } from 'vitest';
import { ProgressBar } from '../../../src/cli/output/progress-bar.ts';
import { columns, printable, styled } from '../../../src/cli/output/terminal.ts';

test("users' text cannot drive the terminal, and styles show only in colour", () => {
  const line = styled('bold', 'a\x1b[2J\x9b\nb');
  expect(printable(line, false)).toBe('a\\u001b[2J\\u009b\\nb');
  expect(printable(line, true)).toBe('\x1b[1ma\\u001b[2J\\u009b\\nb\x1b[0m');
});

test('columns line up with wide letters, accents and styles', () => {
  const rows = columns([
    ['木箱', 'x'],
    [styled('dim', 'e\u0301'), 'y'],
  ]);
  expect(rows.map((row) => printable(row, false))).toEqual(['木箱  x', 'e\u0301     y']);
});

test.for([true, false])('a progress bar shows bytes and time left only on a terminal (%s)', (isTTY) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const written = [];
  const bar = new ProgressBar(() => ({ isTTY, columns: 100, write: (line) => written.push(line) }));
  bar.update({ activity: 'storing', unit: 'bytes', done: 0, total: 4e9 });
  vi.advanceTimersByTime(30_000);
  bar.update({ activity: 'storing', unit: 'bytes', done: 1e9, total: 4e9 });
  expect(written).toEqual(
    isTTY ? [expect.stringMatching(/Storing {2}█{6}░{18} {2}1\.0 GB \/ 4\.0 GB {2}1:30 left$/)] : [],
  );
});
