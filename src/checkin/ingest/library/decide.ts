// Holding a plan against the library: where each asset goes, and which of its versions are new.
import { ancestorsOf } from '../../../fileio/paths.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Asset, type AssetVersion, assetExists } from '../../../repo/asset.ts';
import type { Cache } from '../../../repo/cache/cache.ts';
import type { Manifest } from '../../../repo/records/manifest.ts';
import { nextVersion } from '../../../repo/store/new-version.ts';
import { pathOf, sourceOf } from '../inputs/input-file.ts';
import type { PlannedAsset, PlannedVersion } from '../plan.ts';
import type { Run } from '../run.ts';
import { splitVersion } from '../sorting/names.ts';
import { isPaper, roleOf } from '../sorting/roles.ts';
import { Contents } from './contents.ts';
import type { Destinations } from './destinations.ts';
import { Duplicates, manifestsOf, withoutPapers } from './duplicates.ts';

/** What is to become of one planned version. */
export type Step = PlannedVersion &
  (
    | { status: 'new' | 'unchanged' | 'duplicate'; at: AssetVersion }
    | { status: 'worked-on' | 'failed'; at?: undefined }
  );

export interface Decision {
  planned: PlannedAsset;
  steps: Step[];
}

/** Of a version's files, so many may have been its main file in an earlier run. */
const MOST_MAIN_FILES = 16;

/** In the order of the plan. It writes nothing. */
export async function decide(
  run: Run,
  plan: readonly PlannedAsset[],
  destinations: Destinations,
  caches: readonly Cache[],
): Promise<Decision[]> {
  const decider = new Decider(run, destinations, caches);
  const decisions = plan.map((planned): Decision => ({ planned, steps: [] }));
  const attempt = async (decision: Decision, work: () => unknown): Promise<void> => {
    await run.pause();
    try {
      if (decision.steps.length === 0) await work();
    } catch (error) {
      run.signal?.throwIfAborted();
      const { versions } = decision.planned;
      run.ledger.fail(versions[versions.length - 1].source, error);
      decision.steps = versions.map((version) => ({ ...version, status: 'failed' }));
    }
  };
  for (const decision of decisions) await attempt(decision, () => decider.prepare(decision.planned));
  // Of two downloads of one thing, the fuller is stored and the other reported. Then comes the one with the plainer path.
  const fullness = new Map(decisions.map((each) => [each, each.planned.versions.at(-1)?.files.length ?? 0]));
  const length = ({ planned }: Decision): number => planned.versions[0].source.length;
  const order = decisions.toSorted((a, b) => (fullness.get(b) ?? 0) - (fullness.get(a) ?? 0) || length(a) - length(b));
  for (const [done, decision] of order.entries()) {
    run.onProgress?.({ activity: 'verifying', done, total: order.length, unit: 'items' });
    await attempt(decision, async () => {
      decision.steps = await decider.stepsFor(decision.planned);
    });
  }
  return decisions;
}

class Decider {
  readonly #contents: Contents;
  readonly #duplicates: Duplicates;
  readonly #places = new Map<PlannedAsset, { wanted: Asset; earlier?: Asset }>();

  constructor(
    private readonly run: Run,
    private readonly destinations: Destinations,
    private readonly caches: readonly Cache[],
  ) {
    this.#contents = new Contents(run);
    this.#duplicates = new Duplicates(this.#contents, caches);
  }

  /** Finds the asset that it went to before, wherever that has been moved, before any other can take its place. */
  prepare(planned: PlannedAsset): void {
    const wanted = this.destinations.wanted(planned);
    const sources = this.caches.length > 0 && planned.uri === undefined ? mainSourcesOf(planned) : [];
    const known = sources.flatMap((source) => this.caches.flatMap((cache) => cache.publishedFrom(pathOf(source))));
    const isOurs = assetExists(wanted) && [...manifestsOf(wanted)].some(cameFrom(planned));
    const earlier = [...(isOurs ? [wanted] : []), ...known].find((asset) => this.destinations.claim(asset));
    this.#places.set(planned, { wanted, earlier });
  }

  async stepsFor(planned: PlannedAsset): Promise<Step[]> {
    const { wanted, earlier } = this.#places.get(planned) as { wanted: Asset; earlier?: Asset };
    const { versions } = planned;
    this.#contents.recallFrom(earlier);
    const found: (AssetVersion | undefined)[] = [];
    for (const { files } of versions)
      found.push(await (earlier ? this.#within(earlier, files) : this.#duplicates.find(files)));
    const status = earlier ? 'unchanged' : 'duplicate';
    if (found.every((at) => at !== undefined))
      return versions.map((version, index) => ({ ...version, status, at: found[index] }));

    if (earlier && hasBeenWorkedOn(earlier, planned, found)) {
      this.run.ledger.warnings.push(
        text.ingest.workedOnSince(earlier.uri, pathOf(versions[versions.length - 1].source)),
      );
      return versions.map((version, index) => {
        const at = found[index];
        return at ? { ...version, status, at } : { ...version, status: 'worked-on' };
      });
    }
    const asset = earlier ?? (await this.#placeFor(planned, wanted, found));
    let number = assetExists(asset) ? nextVersion(asset) : 1;
    const steps: Step[] = [];
    for (const [index, version] of versions.entries()) {
      const before = steps.findLast((step) => step.status === 'new');
      // An old version that turns up late must not stay the latest.
      const known = before && index === versions.length - 1 ? undefined : found[index];
      const isRepeat = before && (await this.#contents.areAmongInputs(version.files, before.files));
      if (isRepeat && before.at) steps.push({ ...version, status: 'duplicate', at: before.at });
      else if (known) steps.push({ ...version, status, at: known });
      else {
        const at = { asset, version: number++ };
        steps.push({ ...version, status: 'new', at });
        this.#duplicates.expect(version.files, at);
      }
    }
    return steps;
  }

  async #within(asset: Asset, files: PlannedVersion['files']): Promise<AssetVersion | undefined> {
    for (const { version, files: stored } of manifestsOf(asset)) {
      if (await this.#contents.areAmong(files, stored)) return { asset, version };
    }
    return undefined;
  }

  /** An asset of the same name is the same asset if these are its files and more: further formats, or further versions. */
  async #placeFor(planned: PlannedAsset, wanted: Asset, found: (AssetVersion | undefined)[]): Promise<Asset> {
    const [latest] = assetExists(wanted) ? manifestsOf(wanted) : [];
    const isContinued = found.some((at) => at?.asset.folder === wanted.folder && at.version === latest?.version);
    const isSame = latest && (isContinued || (await this.#extends(latest, planned.versions[0].files)));
    if (isSame && this.destinations.claim(wanted)) return wanted;
    if (planned.uri === undefined) return this.destinations.beside(wanted);
    if (assetExists(wanted) || !this.destinations.claim(wanted))
      throw new SqError('conflict', text.ingest.uriTaken(wanted.uri));
    return wanted;
  }

  async #extends(manifest: Manifest, files: PlannedVersion['files']): Promise<boolean> {
    const stored = withoutPapers(manifest.files.map((file) => ({ ...file, name: file.path.replace(/.*\//s, '') })));
    const sizes = new Set(stored.map(({ size }) => size));
    const hashes = await this.#contents.hashesOf(files.filter(({ size }) => sizes.has(size)));
    return stored.every(({ sha256 }) => hashes.has(sha256));
  }
}

/** Newest first. A new format may have become the main file since. */
function mainSourcesOf({ versions }: PlannedAsset): string[] {
  return versions.toReversed().flatMap(({ source, files }) => {
    const peers = files.filter((file) => roleOf(file.name) === roleOf(files[0].name) && !isPaper(file));
    return [...new Set([source, ...peers.slice(0, MOST_MAIN_FILES).map((file) => file.source)])];
  });
}

/** Whether a version came from these files, or from another version of them. A saved plan does not name folders. */
function cameFrom(planned: PlannedAsset): (manifest: Manifest) => boolean {
  const folders = planned.uri === undefined ? [] : ancestorsOf(pathOf(planned.versions[0].source)).map(sourceOf);
  const families = new Set([...mainSourcesOf(planned), ...folders].map((source) => splitVersion(source).family));
  return ({ sources }) => sources.some((source) => families.has(splitVersion(sourceOf(source)).family));
}

/** Storing the download again would put it on top of newer work. */
function hasBeenWorkedOn(asset: Asset, planned: PlannedAsset, found: readonly (AssetVersion | undefined)[]): boolean {
  const [latest] = manifestsOf(asset);
  return latest !== undefined && !cameFrom(planned)(latest) && !found.some((at) => at?.version === latest.version);
}
