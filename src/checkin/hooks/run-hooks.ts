import { resolve } from 'node:path';
import { findProgram } from '../../engine/client.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import type { Repository } from '../../repo/repository.ts';
import type { Task } from '../../repo/task.ts';
import { thisAuthor } from '../../repo/user/author.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { RuleFailure } from '../rules/rule-error.ts';
import { type Ended, runProgram } from '../run-program.ts';
import type { Hook, HookEvent, HookList } from './hook-list.ts';
import { reviewHooks } from './trust.ts';

/** A hook may call sq, whose hooks may call sq. */
const MOST_DEPTH = 3;
const OUTPUT_KEPT = 4000;

/** Runs every hook of an event, even after one has failed. Trust is looked up before each, since scripts can change. */
export async function runHooks(
  workspace: Workspace,
  list: HookList,
  { event, asset, details }: { event: HookEvent; asset: Asset; details: object },
  task: Task,
): Promise<{ failures: RuleFailure[]; untrusted: boolean }> {
  const { repository, uri, name } = asset;
  const input = {
    event,
    repository: repository.name,
    root: repository.root,
    uri,
    name,
    user: thisAuthor(),
    ...details,
  };
  const failures: RuleFailure[] = [];
  for (const hook of list.hooks.filter((each) => each.event === event)) {
    if (!(await reviewHooks(workspace, repository, list)).trusted) return { failures, untrusted: true };
    const message = await runHook(hook, repository, { input, seconds: list.seconds }, task);
    if (message !== undefined) failures.push({ rule: event, message });
  }
  return { failures, untrusted: false };
}

/** Says what went wrong, if anything. */
async function runHook(
  { command, words: [name, ...args] }: Hook,
  { root }: Repository,
  options: { input: object; seconds: number },
  { signal, onNotice }: Task,
): Promise<string | undefined> {
  const words = text.automation.hooks;
  const depth = Number(process.env.SQ_HOOK_DEPTH) || 0;
  if (depth >= MOST_DEPTH) throw new SqError('limit', words.tooDeep(depth));
  const program = /[/\\]/.test(name) ? resolve(root, name) : findProgram(name);
  if (program === undefined) return words.failed(name, words.notFound, '');
  // Python would leave compiled files among the scripts, and so end the trust in them.
  const env = { ...process.env, SQ_HOOK_DEPTH: String(depth + 1), PYTHONDONTWRITEBYTECODE: '1' };
  const { status, stdout, stderr } = await runProgram(program, args, {
    ...options,
    cwd: root,
    env,
    keep: OUTPUT_KEPT,
    signal,
  });
  const lines = `${stdout}\n${stderr}`.split(/\r?\n/).filter((line) => line.trim() !== '');
  if (status !== 0) return words.failed(command, endingOf(status, options.seconds), lines.join('\n'));
  for (const line of lines) onNotice?.(line);
  return undefined;
}

function endingOf(status: Ended['status'], seconds: number): string {
  const words = text.automation.hooks;
  if (status === 'timeout') return words.timedOut(seconds);
  return status === 'not-started' ? words.notStarted : words.exited(String(status));
}
