// The one algorithm behind push, pull and clone. It talks to two peers, and does not know which is across a network.

import { thisUser } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { causeOf } from '../explain.ts';
import { upperName } from '../names.ts';
import { LATEST } from '../records/pin-links.ts';
import type { Task } from '../task.ts';
import { versionNeededBy } from './field-values.ts';
import { type Pairing, pairUp, shareAnId } from './pairing.ts';
import { type Move, type Peer, PeerFailure, type Side, type Snapshot, type Use, type Version } from './protocol.ts';
import type { Tally, Whose } from './report.ts';
import { sendReviews } from './reviews.ts';
import { sendContent } from './send-content.ts';
import { labelsOf, pendingFields, rulesFor, sendFields } from './send-fields.ts';
import { forbiddenFork, refuseStalePush, reportFork } from './watch-latest.ts';

export interface Selection {
  /** An asset or a category; empty for everything. */
  path: string;
  /** `path` may also be the name of an asset in any category. */
  bare: boolean;
  /** Only the version with this number or pin, in each asset that has one. */
  wanted?: number | string;
  /** Bring back what the receiver has deleted. */
  restore?: boolean;
  prefer?: Side;
  /** Push a working copy's version even if it lacks the receiver's latest. */
  force?: boolean;
}

const ASSETS_AT_ONCE = 200;

/** Sends a selection from one peer to the other. A failure in one asset is reported, and does not stop the rest. */
export class Transfer {
  /** The assets in hand, by the sender's path: the one that is being sent, and those that it uses. */
  readonly #pairings = new Map<string, Pairing>();
  readonly #begun = new Set<string>();
  /** For each version that another uses, the receiver's path of its asset. */
  readonly #delivered = new Map<string, string>();

  constructor(
    readonly sender: Peer,
    readonly receiver: Peer,
    readonly selection: Selection,
    readonly tally: Tally,
    readonly task: Task,
  ) {}

  async run(): Promise<void> {
    const { path, bare, wanted } = this.selection;
    const { paths } = await this.sender.call('list', { path, bare });
    if (paths.length === 0 && path !== '')
      throw new SqError('not-found', text.sync.nothingAt(path, this.sender.location));
    let isAnySelected = false;
    for (let start = 0; start < paths.length; start += ASSETS_AT_ONCE) {
      const batch = paths.slice(start, start + ASSETS_AT_ONCE);
      for (const each of wanted === undefined ? await this.#differing(batch) : batch) {
        isAnySelected = (await this.#sendOrReport(each)) || isAnySelected;
      }
    }
    if (wanted !== undefined && !isAnySelected)
      throw new SqError('not-found', text.sync.nothingWanted(wanted, this.sender.location));
  }

  async #differing(paths: string[]): Promise<string[]> {
    const held = await this.receiver.call('fingerprints', { paths });
    if (held.fingerprints.every((fingerprint) => fingerprint === null)) return paths;
    const sent = await this.sender.call('fingerprints', { paths });
    const { claims } = this.tally.localSide === 'sender' ? held : sent;
    return paths.filter((path, index) => {
      const isSame = sent.fingerprints[index] && sent.fingerprints[index] === held.fingerprints[index];
      if (isSame && claims) this.tally.claims.set(path, claims[index] ?? null);
      return !isSame;
    });
  }

  /** False if the selection takes nothing from this asset. */
  async #sendOrReport(path: string): Promise<boolean> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#sendAsset(path);
      } catch (error) {
        this.task.signal?.throwIfAborted();
        if (error instanceof PeerFailure) throw error;
        // What an earlier transfer left may have been spoiled, or a colleague may have come in between.
        if (attempt === 1 && error instanceof SqError && ['damaged', 'source-changed'].includes(error.code)) continue;
        this.tally.report.failures.push({ uri: this.tally.uriOf(path), message: causeOf(error) });
        return true;
      } finally {
        this.#pairings.clear();
        this.#begun.clear();
      }
    }
  }

  async #sendAsset(path: string): Promise<boolean> {
    const { wanted, restore } = this.selection;
    const pairing = await this.#pair(path);
    const ids = wanted === undefined ? this.#newVersions(pairing) : wantedVersion(pairing.sent, wanted);
    if (wanted !== undefined && ids.length === 0) return false;
    if (pairing.wasDeleted && !restore) {
      const isNamed = `/${path}`.endsWith(`/${this.selection.path}`);
      if (isNamed) this.tally.warn(text.sync.staysDeleted(this.#uriOf(pairing)));
      return true;
    }
    try {
      await this.#send(pairing, ids);
    } finally {
      // Versions that have arrived have their new numbers there, even if others failed.
      const adopts = this.tally.localSide === 'sender' && !this.task.signal?.aborted;
      if (adopts) for (const each of this.#pairings.values()) await this.#adoptNumbers(each);
    }
    return true;
  }

  async #pair(path: string): Promise<Pairing> {
    const pairing = this.#pairings.get(path) ?? (await pairUp(this.sender, this.receiver, path));
    this.#pairings.set(path, pairing);
    const [local, claim] =
      this.tally.localSide === 'sender' ? [path, pairing.held?.claim] : [pairing.path, pairing.sent.claim];
    if (claim !== undefined) this.tally.claims.set(local, claim);
    return pairing;
  }

  /** Oldest first. One that the receiver has deleted stays away, unless a pin that is about to arrive needs it. */
  #newVersions({ sent, held }: Pairing): string[] {
    const deleted = new Set(this.selection.restore ? [] : held?.held);
    for (const { name, outcome } of pendingFields(sent, held, rulesFor(this.sender, sent, this.selection.prefer))) {
      if (name.startsWith('pin:')) deleted.delete(versionNeededBy(name, outcome ?? null) ?? '');
    }
    return inOrder(sent).filter((id) => !deleted.has(id));
  }

  #unsent({ sent, held }: Pairing, ids: readonly string[]): string[] {
    return ids.filter((id) => held?.versions[id] === undefined && !this.#begun.has(`${sent.path}\0${id}`));
  }

  async #send(pairing: Pairing, ids: readonly string[]): Promise<void> {
    const { sent, held: before } = pairing;
    const [uri, fresh] = [this.#uriOf(pairing), this.#unsent(pairing, ids)];
    await refuseStalePush(this, pairing, fresh, uri);
    await this.#agreeNumbers(pairing);
    const arrivals: string[] = [];
    const refusals: unknown[] = [];
    for (const id of ids) {
      const key = `${sent.path}\0${id}`;
      if (pairing.held?.versions[id] !== undefined || this.#begun.has(key)) continue;
      this.#begun.add(key);
      try {
        if (await this.#sendVersion(pairing, id)) arrivals.push(id);
      } catch (error) {
        // One version that is damaged or breaks a rule must not keep the later ones from safety.
        if (!(error instanceof SqError && ['damaged', 'conflict'].includes(error.code))) throw error;
        this.#begun.delete(key);
        refusals.push(error);
      }
    }
    if (arrivals.length > 0) {
      pairing.held = (await this.receiver.call('describe', { path: pairing.path })).asset;
      await reportFork(this, pairing, { before, arrivals, uri });
    }
    await this.#agreeNumbers(pairing);
    await this.#sendEdits(pairing);
    if (refusals.length > 0) throw refusals[0];
  }

  async #sendEdits(pairing: Pairing): Promise<void> {
    const { sent, held } = pairing;
    if (!held) return;
    const rules = rulesFor(this.sender, sent, this.selection.prefer);
    // First, since a pin may need its version to be approved.
    const reviews = await sendReviews(this, { sent, held });
    for (const warning of reviews.warnings) this.tally.warn(warning);
    const { changed, conflicts, bytes, warnings = [] } = await sendFields(this, { sent, held }, rules, this.task);
    const uri = this.#uriOf(pairing);
    this.tally.report.bytes += bytes;
    this.tally.changed(uri, [], changed.length + reviews.count);
    for (const warning of warnings) this.tally.warn(`${uri}: ${warning}`);
    for (const conflict of conflicts) this.tally.conflict(uri, conflict, pairing.numbers ?? {});
  }

  /** Before a version arrives in an asset that exists, and after the first has arrived in a new one. */
  async #agreeNumbers(pairing: Pairing): Promise<void> {
    const { sent, held, path } = pairing;
    if (!held || pairing.numbers) return;
    if (!shareAnId(sent, held) && !Object.keys(sent.numbers).some((id) => id in held.numbers)) {
      this.tally.warn(text.sync.begunTwice(this.#uriOf(pairing)));
    }
    if (knowsAll(held, sent)) {
      pairing.numbers = held.numbers;
      return;
    }
    const { ids, numbers, highest } = sent;
    const request = { path, ids, numbers, highest, yields: this.tally.localSide, user: thisUser(), isCompared: true };
    const agreed = await this.receiver.call('reconcile', request);
    pairing.numbers = agreed.numbers;
    this.#noteMoves(pairing, agreed.moves, this.tally.localSide === 'receiver' ? 'local' : 'remote');
  }

  /** After a push, the local versions take the numbers that they were given. */
  async #adoptNumbers(pairing: Pairing): Promise<void> {
    const { sent, held, numbers } = pairing;
    if (!held || !numbers || knowsAll(sent, { ids: held.ids, numbers })) return;
    const request = { path: sent.path, ids: held.ids, numbers, highest: held.highest, user: thisUser() };
    this.#noteMoves(pairing, (await this.sender.call('reconcile', { ...request, yields: 'receiver' })).moves, 'local');
  }

  /** What the version uses goes first, so that it is never there without that. False if it cannot travel. */
  async #sendVersion(pairing: Pairing, id: string): Promise<boolean> {
    const { sent, path } = pairing;
    const uri = this.#uriOf(pairing);
    const offer = await this.sender.call('version', { path: sent.path, id, version: sent.versions[id] });
    if ('outside' in offer) {
      this.tally.warn(text.sync.linkedInPlace(`${uri}@${sent.versions[id]}`, offer.outside));
      return false;
    }
    const version: Version = { ...offer.version, id, references: [] };
    for (const use of offer.version.references) version.references.push(await this.#sendUsed(use, uri));

    const [from, to] = [
      { peer: this.sender, path: sent.path },
      { peer: this.receiver, path },
    ];
    const bytes = await sendContent(from, to, { files: version.files, arePictures: false }, this.task);
    this.tally.report.bytes += bytes;
    const number = (pairing.numbers ?? sent.numbers)[id];
    const { ids, highest } = sent;
    const { after } = pairing;
    const about = { user: thisUser(), lineage: sent.lineages?.[id], labels: labelsOf(sent, id), after };
    const stored = await this.receiver.call('commit', { path, ids, highest, number, version, ...about });
    if (after !== undefined && stored.version > (pairing.numbers ?? sent.numbers)[after]) pairing.after = id;
    this.tally.changed(uri, [stored.version], 0);
    if (offer.unstored?.length)
      this.tally.warn(text.commands.get.leftBehind(`${uri}@${sent.versions[id]}`, offer.unstored));
    for (const warning of stored.warnings) this.tally.warn(`${uri}: ${warning}`);
    return true;
  }

  /** Returns the reference in the receiver's terms. */
  async #sendUsed(use: Use, user: string): Promise<Use> {
    const { assetPath, versionId } = use;
    if (assetPath === undefined || versionId === undefined) {
      this.tally.warn(text.sync.usesElsewhere(user, use.uri));
      return use;
    }
    const key = `${assetPath}\0${versionId}`;
    if (!this.#delivered.has(key)) {
      const pairing = await this.#pair(assetPath);
      if (pairing.sent.versions[versionId] !== undefined) {
        // By itself it would supersede a colleague's version, which a later one may have merged.
        const needsLater = forbiddenFork(this, pairing, this.#unsent(pairing, [versionId])) !== undefined;
        await this.#send(pairing, needsLater ? this.#newVersions(pairing) : [versionId]);
      }
      this.#delivered.set(key, pairing.path);
    }
    return { ...use, assetPath: this.#delivered.get(key) };
  }

  #noteMoves(pairing: Pairing, moves: readonly Move[], side: Whose): void {
    for (const move of moves) this.tally.report.renumbered.push({ uri: this.#uriOf(pairing), ...move, side });
  }

  #uriOf({ sent, path }: Pairing): string {
    return this.tally.uriOf(this.tally.localSide === 'sender' ? sent.path : path);
  }
}

const inOrder = ({ versions, numbers }: Snapshot): string[] =>
  Object.keys(versions).sort((a, b) => numbers[a] - numbers[b]);

/** Whether `side` has heard of all that `other` knows, and has every version where it belongs. */
function knowsAll(side: Snapshot, other: Pick<Snapshot, 'ids' | 'numbers'>): boolean {
  return (
    side.isSettled &&
    other.ids.every((id) => side.ids.includes(id)) &&
    Object.entries(other.numbers).every(([id, number]) => side.numbers[id] >= number)
  );
}

function wantedVersion(sent: Snapshot, wanted: number | string): string[] {
  const ids = inOrder(sent);
  if (typeof wanted === 'number') return ids.filter((id) => sent.versions[id] === wanted);
  if (upperName(wanted) === LATEST) return ids.slice(-1);
  const name = `pin:${upperName(wanted)}`;
  return ids.filter((id) => id === versionNeededBy(name, sent.fields[name]?.value ?? null));
}
