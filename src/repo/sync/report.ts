import { versionName } from '../asset.ts';
import { formatUri } from '../uri.ts';
import { isLockedPin, ownerOf, versionNeededBy } from './field-values.ts';
import { splitName } from './merge-field.ts';
import type { Numbers, SeenClaim, Side } from './protocol.ts';

export type Whose = 'local' | 'remote';

export interface Conflict {
  uri: string;
  /** metadata, pin, notes, previews or setting. */
  kind: string;
  /** The key or the pin's name. For notes and previews: `v0002`, or empty for the asset's own. */
  name: string;
  /** `null` where it was deleted. */
  local: string | null;
  remote: string | null;
}

/** The latest version of an asset was made without the one before, as when a colleague pushed first. */
export interface Superseded {
  uri: string;
  version: number;
  author: string | null;
  lacks: { version: number; author: string | null };
  /** It has not come to that: the push was refused, and each number is that of its own side. */
  refused: boolean;
}

/** A file of a published version that spells out a number which now means another version. */
export interface OldNumber {
  uri: string;
  version: number;
  file: string;
  written: string;
  spelled: number;
  means: { uri: string; version: number };
}

/** What a push, pull or clone did. URIs are those of the local repository. */
export interface TransferReport {
  repository: string;
  remote: string;
  /** The assets that changed at the receiving end: the versions that arrived, and how many edits. */
  assets: { uri: string; versions: number[]; edits: number }[];
  /** Content that travelled. */
  bytes: number;
  renumbered: { uri: string; from: number; to: number; side: Whose }[];
  superseded: Superseded[];
  oldNumbers: OldNumber[];
  /** Each side still has its own value. */
  conflicts: Conflict[];
  /** Assets that could not be transferred. The others were. */
  failures: { uri: string; message: string }[];
  warnings: string[];
}

/** Collects a report, each thing once, though an asset may be visited again for another that uses it. */
export class Tally {
  readonly report: TransferReport;
  /** The remote's claims, by the paths of the local assets. */
  readonly claims = new Map<string, SeenClaim | null>();
  readonly #assets = new Map<string, TransferReport['assets'][number]>();
  readonly #noted = new Set<string>();

  constructor(
    repository: string,
    remote: string,
    readonly localSide: Side,
  ) {
    this.report = {
      repository,
      remote,
      assets: [],
      bytes: 0,
      renumbered: [],
      superseded: [],
      oldNumbers: [],
      conflicts: [],
      failures: [],
      warnings: [],
    };
  }

  uriOf(path: string): string {
    return formatUri(this.report.repository, path);
  }

  changed(uri: string, versions: number[], edits: number): void {
    if (versions.length + edits === 0) return;
    const entry = this.#assets.get(uri) ?? { uri, versions: [], edits: 0 };
    if (!this.#assets.has(uri)) this.report.assets.push(entry);
    this.#assets.set(uri, entry);
    entry.versions = [...entry.versions, ...versions].sort((a, b) => a - b);
    entry.edits += edits;
  }

  /** What is last said of an asset holds. */
  superseded(fork: Superseded): void {
    this.report.superseded = [...this.report.superseded.filter(({ uri }) => uri !== fork.uri), fork];
  }

  warn(warning: string): void {
    if (this.#isNew(warning)) this.report.warnings.push(warning);
  }

  conflict(uri: string, clash: { field: string } & Record<Side, string | null>, numbers: Numbers): void {
    if (!this.#isNew(`${uri}\0${clash.field}`)) return;
    const [kind, key] = splitName(clash.field);
    const shown = (value: string | null): string | null =>
      kind === 'pin' && value !== null
        ? named(versionNeededBy(clash.field, value), numbers) + (isLockedPin(value) ? ' (locked)' : '')
        : value;
    const [local, remote] =
      this.localSide === 'sender' ? [clash.sender, clash.receiver] : [clash.receiver, clash.sender];
    const name = ownerOf(clash.field) === undefined ? key : named(key, numbers);
    this.report.conflicts.push({ uri, kind, name, local: shown(local), remote: shown(remote) });
  }

  #isNew(key: string): boolean {
    return !this.#noted.has(key) && Boolean(this.#noted.add(key));
  }
}

const named = (id: string | undefined, numbers: Numbers): string => versionName(numbers[id ?? ''] ?? 0);
