import { ignoring, MISSING } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { readThumbnails } from '../../repo/records/preview-record.ts';
import { signatureOf, statExactly } from '../../repo/store/digest-memo.ts';
import { type Candidate, filesOf } from './candidate.ts';
import { checkContent } from './check-content.ts';
import { checkLabels, labelsOf } from './check-labels.ts';
import { PinGate } from './pin-gate.ts';

/** What a new version passes through, with the pins that it sets. */
export class VersionGate extends PinGate {
  #checkedFiles: [location: string, signature?: string][] = [];

  /** A dry run is checked against the rules, and runs no hook. */
  async admitVersion(candidate: Candidate, dryRun = false): Promise<void> {
    this.#checkedFiles = (candidate.trace?.files ?? []).map(({ location }) => [location, signatureAt(location)]);
    const failures = [
      checkLabels(this.book, candidate),
      await checkContent(this.workspace, this.book, candidate, this.task.signal),
    ];
    if (!dryRun) {
      const files = filesOf(candidate).map(({ path, location, size }) => ({ path, location, size }));
      failures.push(await this.ask('before_publish', { ...describe(candidate), files }));
      for (const pin of candidate.pins ?? []) failures.push(await this.askForPin(pin, null));
    }
    this.refuse(failures.flat());
  }

  /** Throws unless the files are still those that were admitted. Call it last before the commit. */
  confirmFiles(): void {
    const changed = this.#checkedFiles.find(([location, signature]) => signatureAt(location) !== signature);
    if (changed) throw new SqError('source-changed', text.automation.rules.changedSinceChecked(changed[0]));
  }

  async announceVersion(
    candidate: Candidate,
    { version, unchanged }: { version: number; unchanged: boolean },
  ): Promise<void> {
    if (!unchanged) {
      await this.tell('after_publish', () => {
        const { poster } = readThumbnails(this.asset, version);
        return { ...describe(candidate), ...this.placeOf(version), poster };
      });
    }
    for (const pin of candidate.pins ?? []) await this.announcePin(pin, version);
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
