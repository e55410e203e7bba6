import { text } from '../../messages/text.ts';
import { type Asset, versionFolder } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import { readPin, readPinLinks } from '../../repo/records/pin-links.ts';
import type { Remark } from '../../repo/review/remark.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type HookEvent, type HookList, readHookList } from '../hooks/hook-list.ts';
import { runHooks } from '../hooks/run-hooks.ts';
import { checkApproval } from './check-approval.ts';
import { checkNames } from './check-labels.ts';
import type { Declared } from './declared.ts';
import { type RuleBook, readRuleBook } from './rule-book.ts';
import { RuleError, type RuleFailure } from './rule-error.ts';

/**
 * What a pin passes through. `admit...` throws a `RuleError` with every failure, and `announce...` never throws. Call
 * both without the asset's lock, so that a hook can use sq.
 */
export class PinGate {
  /** Hooks that were not trusted, or that failed when the change was already made. */
  readonly warnings = new Set<string>();
  protected readonly book: RuleBook;
  readonly #hooks: HookList;
  readonly #pinsBefore = new Map<string, number | null>();

  constructor(
    protected readonly workspace: Workspace,
    protected readonly asset: Asset,
    declared: Declared,
    protected readonly task: Task,
  ) {
    this.book = readRuleBook(declared.rules);
    this.#hooks = readHookList(declared.hooks);
  }

  async admitPin(pin: string, version: number): Promise<void> {
    const failures = [
      ...checkNames(this.book, 'pin_pattern', [pin]),
      ...checkApproval(this.book, this.asset, pin, version),
    ];
    this.refuse([...failures, ...(await this.askForPin(pin, version))]);
  }

  async announcePin(pin: string, version: number): Promise<void> {
    const previous = this.#pinsBefore.get(pin);
    if (previous !== version) await this.tell('after_pin', () => ({ pin, ...this.placeOf(version), previous }));
  }

  async announceRemark(
    { id, author, status, text: said = '', frame, replyTo, reviewers }: Remark,
    version: number,
  ): Promise<void> {
    const about = { ...this.placeOf(version), id, author, text: said };
    if (!status)
      return this.tell('after_comment', () => ({ ...about, frame: frame ?? null, replyTo: replyTo ?? null }));
    await this.tell('after_status', () => ({ ...about, status, reviewers: reviewers ?? [] }));
    for (const [pin, pinned] of readPinLinks(this.asset)) {
      if (pinned === version && checkApproval(this.book, this.asset, pin, version).length > 0) {
        this.warnings.add(text.review.pinStays(pin, version));
      }
    }
  }

  /** `version` is null for one that is yet to be stored. */
  protected askForPin(pin: string, version: number | null): Promise<RuleFailure[]> {
    const previous = readPin(this.asset, pin) ?? null;
    this.#pinsBefore.set(pin, previous);
    return this.ask('before_pin', { pin, ...this.placeOf(version), previous });
  }

  protected placeOf(version: number | null): { version: number | null; path: string | null } {
    return { version, path: version === null ? null : versionFolder(this.asset, version) };
  }

  protected async ask(event: HookEvent, details: object): Promise<RuleFailure[]> {
    const { failures, untrusted } = await runHooks(
      this.workspace,
      this.#hooks,
      { event, asset: this.asset, details },
      this.task,
    );
    if (!untrusted) return failures;
    const message = text.automation.hooks.untrusted(this.asset.repository.name);
    this.warnings.add(message);
    const isRequired = this.book.require_hooks && event.startsWith('before');
    return isRequired ? [...failures, { rule: 'require_hooks', message }] : failures;
  }

  protected async tell(event: HookEvent, details: () => object): Promise<void> {
    try {
      for (const { rule, message } of await this.ask(event, details())) this.warnings.add(`${rule}: ${message}`);
    } catch (error) {
      this.warnings.add(`${event}: ${causeOf(error)}`);
    }
  }

  protected refuse(failures: readonly RuleFailure[]): void {
    const distinct = new Map(failures.map((failure) => [`${failure.rule}\0${failure.message}`, failure]));
    if (distinct.size > 0) throw new RuleError(this.asset.uri, [...distinct.values()]);
  }
}
