import { text } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import type { Session } from './command.ts';
import { ProgressBar } from './output/progress-bar.ts';
import { printable, printLines } from './output/terminal.ts';

/** The shell's convention for a command ended by Ctrl-C. */
export const INTERRUPTED = 130;

/** Connects a command to the terminal: progress, questions and signals. Dispose of it before printing the result. */
export function openSession(workspace: Workspace, json: boolean): Session & Disposable {
  const bar = new ProgressBar(() => process.stderr);
  const interruption = new AbortController();
  // The first signal asks the work to stop and clean up. A second need not wait: a kill is safe too.
  const interrupt = (): void => (interruption.signal.aborted ? process.exit(INTERRUPTED) : interruption.abort());
  const signals = ['SIGINT', 'SIGTERM'];
  for (const signal of signals) process.on(signal, interrupt);
  return {
    workspace,
    json,
    signal: interruption.signal,
    onProgress: (progress) => bar.update(progress),
    onNotice(message) {
      bar.clear();
      printLines(process.stderr, [message]);
    },
    confirm(question) {
      bar.clear();
      return ask(question, interruption);
    },
    [Symbol.dispose]() {
      bar.clear();
      for (const signal of signals) process.off(signal, interrupt);
    },
  };
}

/** A script may pipe the answer in. */
async function ask(question: string, { signal }: AbortController): Promise<boolean | undefined> {
  const { createInterface } = await import('node:readline');
  process.stderr.write(`${printable(question, false)} ${text.cli.yesOrNo} `);
  const input = createInterface({ input: process.stdin, terminal: false, signal });
  try {
    for await (const answer of input) return /^(y|yes|j|ja)$/i.test(answer.trim());
    signal.throwIfAborted();
    return undefined;
  } finally {
    input.close();
    process.stdin.unref?.();
    if (!process.stdin.isTTY) process.stderr.write('\n');
  }
}
