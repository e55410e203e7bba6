import { errorCode } from '../fileio/index.ts';
import { messageOf, SqError } from '../messages/error.ts';
import { nearest } from '../messages/nearest.ts';
import { findLanguage, setLanguage, text } from '../messages/text.ts';
import { recover } from '../repo/change.ts';
import { explain } from '../repo/explain.ts';
import { listRepositories } from '../repo/user/repository-list.ts';
import { openWorkspace } from '../repo/user/workspace.ts';
import type { CommandLoader, Output } from './command.ts';
import { ALIASES, commandNamed } from './command-table.ts';
import { commandHelp, overview } from './help.ts';
import { onOutputError, writeOutput } from './output/standard-output.ts';
import { printJson, printLines, printRaw, printResult, styled } from './output/terminal.ts';
import { parseArguments, splitCommand } from './parse.ts';
import { INTERRUPTED, openSession } from './session.ts';

/** Put in by the build. */
declare const SQ_VERSION: string;

const EXIT = { success: 0, failure: 1, usage: 2 };

const argv = process.argv.slice(2);

/** Runs the command line. Each file in `bundles/` calls this with the commands that it holds. */
export async function main(loadCommand: CommandLoader): Promise<void> {
  // Flushing many files at once is what makes a publish of small files fast, and each flush takes a pool thread.
  process.env.UV_THREADPOOL_SIZE ??= '16';
  process.exitCode = await run(loadCommand).catch(report);
}

async function run(loadCommand: CommandLoader): Promise<number> {
  // `sq list-assets | head` closes the pipe early, which is no failure.
  onOutputError((error) => process.exit(errorCode(error) === 'EPIPE' ? undefined : report(error)));
  chooseLanguage();
  const { name: typed, rest } = splitCommand(argv);
  if (typed === undefined || typed === 'help') return showHelp(rest, loadCommand);

  const name = knownCommand(typed);
  const command = await loadCommand(name);
  const args = parseArguments(command, rest);
  if (args.help) return print({ json: command.help(), lines: () => commandHelp(name, command) }, args.json);

  const workspace = openWorkspace({ configFile: args.config, repoListFile: args['repo-list'] });
  for (const repository of listRepositories(workspace)) await recover(repository);
  const session = openSession({ ...workspace, neverGuesses: command.deletes }, args.json);
  let output: Output;
  try {
    output = await command.run(args, session);
  } finally {
    session[Symbol.dispose]();
  }
  const status = await print(output, args.json);
  return session.signal.aborted ? INTERRUPTED : status;
}

/** Before anything is parsed, so that usage errors are translated too. */
function chooseLanguage(): void {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  setLanguage(findLanguage(LC_ALL || LC_MESSAGES || LANG || '') ?? 'en');
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const at = options.findIndex((word) => /^(-l|--language)(=|$)/.test(word));
  const name = at < 0 ? undefined : (options[at].split('=')[1] ?? options[at + 1]);
  if (name === undefined) return;
  const language = findLanguage(name);
  if (!language) throw new SqError('usage', text.cli.unknownLanguage(name));
  setLanguage(language);
}

function knownCommand(typed: string): string {
  const name = commandNamed(typed);
  if (name) return name;
  throw new SqError('usage', text.cli.unknownCommand(typed, nearest(typed, [...ALIASES.keys(), 'pin'])));
}

async function showHelp(rest: string[], loadCommand: CommandLoader): Promise<number> {
  const args = parseArguments({ options: { version: { type: 'switch' } }, words: 1 }, rest);
  if (args.version) return print({ json: { version: SQ_VERSION }, lines: () => [SQ_VERSION] }, args.json);
  const name = args.words.length > 0 ? knownCommand(args.words[0]) : undefined;
  const lines = name ? commandHelp(name, await loadCommand(name)) : await overview(loadCommand);
  return print(
    { json: name ? (await loadCommand(name)).help() : Object.fromEntries(ALIASES), lines: () => lines },
    args.json,
  );
}

async function print(output: Output, json: boolean): Promise<number> {
  if (json) printJson(output.json);
  else if (output.pictures) writeOutput(await output.pictures());
  else if (output.raw) printRaw(output.raw());
  else printResult(output.lines?.() ?? []);
  for (const warning of output.warnings ?? []) {
    printLines(process.stderr, `${styled('yellow', text.cli.warning)} ${warning}`.split('\n'));
  }
  return output.failed ? EXIT.failure : EXIT.success;
}

function report(thrown: unknown): number {
  const error = explain(thrown);
  const code = error instanceof SqError ? error.code : undefined;
  const message = code ? messageOf(error) : text.cli.unexpected(messageOf(error));
  const lines = `${styled('red', text.cli.error)} ${message}`.split('\n');
  const name = commandNamed(splitCommand(argv).name ?? '');
  if (code === 'usage') lines.push(text.cli.seeHelp(name ? `sq ${name} --help` : 'sq --help'));
  if (argv.includes('--debug') && thrown instanceof Error) lines.push(...(thrown.stack ?? '').split('\n'));
  printLines(process.stderr, lines);
  return code === 'usage' ? EXIT.usage : code === 'interrupted' ? INTERRUPTED : EXIT.failure;
}
