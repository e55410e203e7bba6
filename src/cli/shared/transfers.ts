// What push, pull, clone and remote have in common.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { TransferOptions } from '../../repo/sync/exchange.ts';
import type { TransferReport } from '../../repo/sync/report.ts';
import type { Arguments, Option, Options, Output, Session } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { URI, uriOf } from './options.ts';

export const TOKEN = { type: 'value', placeholder: 'TOKEN' } as const satisfies Option;
export const PIN = { type: 'value', placeholder: 'NAME' } as const satisfies Option;

export const TRANSFER_OPTIONS = {
  uri: URI,
  pin: PIN,
  prefer: { type: 'value', choices: ['local', 'remote'] },
  restore: { type: 'switch' },
  token: TOKEN,
} as const satisfies Options;

/** `-` reads the token from standard input, which keeps it out of the shell's history and the list of processes. */
export async function tokenOf({ token }: { token?: string }): Promise<string | undefined> {
  if (token !== '-') return token;
  const { createInterface } = await import('node:readline');
  for await (const line of createInterface({ input: process.stdin, terminal: false })) {
    process.stdin.unref?.();
    return line.trim();
  }
  throw new SqError('usage', text.sync.badToken);
}

export async function transferOptions(
  args: Arguments<typeof TRANSFER_OPTIONS>,
  session: Session,
): Promise<TransferOptions> {
  const [remote, ...words] = args.words;
  const { pin, prefer, restore } = args;
  return { ...session, remote, uri: uriOf({ uri: args.uri, words }), pin, prefer, restore, token: await tokenOf(args) };
}

/** Conflicts and failures make the command fail, though all else has travelled. */
export function transferOutput(report: TransferReport, headline: string): Output {
  const words = text.sync.report;
  const { assets, renumbered, oldNumbers, conflicts, failures } = report;
  const superseded = report.superseded.filter(({ refused }) => !refused);
  const lines = (): string[] => [
    headline,
    ...columns(
      assets.map(({ uri, versions, edits }) => [uri, words.arrived(versions, edits)]),
      '  ',
    ),
    ...renumbered.map((move) => styled('yellow', words.renumbered(move))),
    ...superseded.map((fork) => `${styled('red', text.clones.supersededLabel)} ${text.clones.superseded(fork)}`),
    ...(superseded.length > 0 ? [text.clones.howToMerge] : []),
    ...new Set(
      oldNumbers.map((old) => `${styled('yellow', text.clones.oldNumberLabel)} ${text.clones.oldNumber(old)}`),
    ),
    ...(oldNumbers.length > 0 ? [text.clones.howToCorrect] : []),
    ...conflicts.map((conflict) => `${styled('red', words.conflictLabel)} ${words.conflict(conflict)}`),
    ...(conflicts.length > 0 ? [words.howToResolve] : []),
  ];
  return {
    json: report,
    lines,
    warnings: [...report.warnings, ...failures.map(({ uri, message }) => words.failed(uri, message))],
    failed: conflicts.length + failures.length > 0,
  };
}
