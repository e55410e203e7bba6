import { ignoring, MISSING } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, versionFolder } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import { readPin } from '../../repo/records/pin-links.ts';
import { readThumbnails } from '../../repo/records/preview-record.ts';
import { signatureOf, statExactly } from '../../repo/store/digest-memo.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type HookEvent, type HookList, readHookList } from '../hooks/hook-list.ts';
import { runHooks } from '../hooks/run-hooks.ts';
import { type Candidate, filesOf } from './candidate.ts';
import { checkContent } from './check-content.ts';
import { checkLabels, checkNames, labelsOf } from './check-labels.ts';
import type { Declared } from './declared.ts';
import { type RuleBook, readRuleBook } from './rule-book.ts';
import { RuleError, type RuleFailure } from './rule-error.ts';

/**
 * What one publish or pin passes through. `admit...` throws a `RuleError` with every failure, and `announce...` never
 * throws. Call both without the asset's lock, so that a hook can use sq.
 */
export class Gate {
  /** Hooks that were not trusted, or that failed when the change was already made. */
  readonly warnings = new Set<string>();
  readonly #book: RuleBook;
  readonly #hooks: HookList;
  readonly #pinsBefore = new Map<string, number | null>();
  #checkedFiles: [location: string, signature?: string][] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly asset: Asset,
    declared: Declared,
    private readonly task: Task,
  ) {
    this.#book = readRuleBook(declared.rules);
    this.#hooks = readHookList(declared.hooks);
  }

  /** A dry run is checked against the rules, and runs no hook. */
  async admitVersion(candidate: Candidate, dryRun = false): Promise<void> {
    this.#checkedFiles = (candidate.trace?.files ?? []).map(({ location }) => [location, signatureAt(location)]);
    const failures = [
      checkLabels(this.#book, candidate),
      await checkContent(this.workspace, this.#book, candidate, this.task.signal),
    ];
    if (!dryRun) {
      const files = filesOf(candidate).map(({ path, location, size }) => ({ path, location, size }));
      failures.push(await this.#ask('before_publish', { ...describe(candidate), files }));
      for (const pin of candidate.pins ?? []) failures.push(await this.#askForPin(pin, null));
    }
    this.#refuse(failures.flat());
  }

  /** Throws unless the files are still those that were admitted. Call it last before the commit. */
  confirmFiles(): void {
    const changed = this.#checkedFiles.find(([location, signature]) => signatureAt(location) !== signature);
    if (changed) throw new SqError('source-changed', text.automation.rules.changedSinceChecked(changed[0]));
  }

  async admitPin(pin: string, version: number): Promise<void> {
    this.#refuse([...checkNames(this.#book, 'pin_pattern', [pin]), ...(await this.#askForPin(pin, version))]);
  }

  async announceVersion(
    candidate: Candidate,
    { version, unchanged }: { version: number; unchanged: boolean },
  ): Promise<void> {
    if (!unchanged) {
      await this.#tell('after_publish', () => {
        const { poster } = readThumbnails(this.asset, version);
        return { ...describe(candidate), ...this.#placeOf(version), poster };
      });
    }
    for (const pin of candidate.pins ?? []) await this.announcePin(pin, version);
  }

  async announcePin(pin: string, version: number): Promise<void> {
    const previous = this.#pinsBefore.get(pin);
    if (previous !== version) await this.#tell('after_pin', () => ({ pin, ...this.#placeOf(version), previous }));
  }

  /** `version` is null for one that is yet to be stored. */
  #askForPin(pin: string, version: number | null): Promise<RuleFailure[]> {
    const previous = readPin(this.asset, pin) ?? null;
    this.#pinsBefore.set(pin, previous);
    return this.#ask('before_pin', { pin, ...this.#placeOf(version), previous });
  }

  #placeOf(version: number | null): { version: number | null; path: string | null } {
    return { version, path: version === null ? null : versionFolder(this.asset, version) };
  }

  async #ask(event: HookEvent, details: object): Promise<RuleFailure[]> {
    const { failures, untrusted } = await runHooks(
      this.workspace,
      this.#hooks,
      { event, asset: this.asset, details },
      this.task,
    );
    if (!untrusted) return failures;
    const message = text.automation.hooks.untrusted(this.asset.repository.name);
    this.warnings.add(message);
    const isRequired = this.#book.require_hooks && event.startsWith('before');
    return isRequired ? [...failures, { rule: 'require_hooks', message }] : failures;
  }

  async #tell(event: HookEvent, details: () => object): Promise<void> {
    try {
      for (const { rule, message } of await this.#ask(event, details())) this.warnings.add(`${rule}: ${message}`);
    } catch (error) {
      this.warnings.add(`${event}: ${causeOf(error)}`);
    }
  }

  #refuse(failures: readonly RuleFailure[]): void {
    const distinct = new Map(failures.map((failure) => [`${failure.rule}\0${failure.message}`, failure]));
    if (distinct.size > 0) throw new RuleError(this.asset.uri, [...distinct.values()]);
  }
}

/** A read-only source may be another asset's content, whose change time moves when the publish links to it. */
function signatureAt(location: string): string | undefined {
  const stats = ignoring(MISSING, () => statExactly(location));
  return stats && (stats.mode & 0o222n ? signatureOf(stats) : `${stats.ino} ${stats.size} ${stats.mtimeNs}`);
}

function describe(candidate: Candidate): object {
  const { kind, notes = '', pins = [] } = candidate;
  return { kind, notes, pins, ...labelsOf(candidate) };
}
