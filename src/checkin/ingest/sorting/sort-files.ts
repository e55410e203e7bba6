// Deciding which files make an asset. docs/guides/ingest.md gives the rules in the order in which they are applied here.
import { groupBy } from '../../../repo/group-by.ts';
import type { Run } from '../run.ts';
import { type Bundle, bundleOthers, bundleSubjects, newBundle } from './bundles.ts';
import { type Named, readNamedFiles } from './named-files.ts';
import { Owners } from './owners.ts';
import { isLoose, type Place, type PlacedFile, packPath, placesAbove, placesBelow, titled } from './places.ts';
import { markLinkedProjects, projectOf } from './projects.ts';
import { byRole, isLicence, isPaper, isSubject } from './roles.ts';

/** Of the licences and readmes of one folder, so many go with each asset. */
const MOST_PAPERS = 8;
/** What Unity, Godot, Lightroom and the like keep beside a file, under that file's whole name. */
const SIDECAR = /\.(meta|import|uid|xmp|json|aae)$/i;

/** One bundle for each version of each asset. A file in none of them is no part of any asset. */
export async function sortFiles(run: Run, places: readonly Place[]): Promise<Bundle[]> {
  const unclaimed = (): Place[] => places.filter((place) => !projectOf(place));
  const named = await readNamedFiles(
    run,
    unclaimed().flatMap(({ files }) => files),
  );
  markLinkedProjects(places, named);

  const sorting = new Sorting(named);
  sorting.addProjects(places.filter((place) => projectOf(place) === place));
  const rest = unclaimed();
  const subjects = sorting.addSubjects(rest);
  const bySource = new Map(rest.flatMap(({ files }) => files.map((file) => [file.source, file])));
  const describedBy = ({ source }: PlacedFile): PlacedFile | undefined =>
    SIDECAR.test(source) ? bySource.get(source.replace(SIDECAR, '')) : undefined;
  const strays = rest.flatMap(({ files }) =>
    bundleOthers(
      files.filter((file) => !isSubject(file) && !describedBy(file)),
      (file) => sorting.isTaken(file),
    ),
  );
  await run.pause();
  const lesser = sorting.addOthers(sorting.offer(strays, subjects));
  const papers = papersByPlace(places, lesser);
  sorting.addPapers(sorting.bundles, papers);
  sorting.addPapers(sorting.addExtras(lesser), papers);
  for (const file of bySource.values()) sorting.giveToHolders([file], describedBy(file));
  return sorting.bundles;
}

/** The licences and readmes that are about no one asset, with the licences first. */
function papersByPlace(places: readonly Place[], strays: readonly Bundle[]): Map<Place, PlacedFile[]> {
  const general = new Set(strays.flatMap(({ type, own }) => (type === 'paper' ? own : [])));
  const papersIn = ({ files, isProject }: Place): PlacedFile[] =>
    files
      .filter((file) => general.has(file) || (isProject && isPaper(file)))
      .sort((a, b) => Number(isLicence(b)) - Number(isLicence(a)));
  return new Map(places.map((place) => [place, papersIn(place).slice(0, MOST_PAPERS)]));
}

class Sorting {
  readonly bundles: Bundle[] = [];
  readonly #holders = new Map<PlacedFile, Bundle[]>();

  constructor(private readonly named: ReadonlyMap<PlacedFile, Named>) {}

  isTaken(file: PlacedFile): boolean {
    return this.#holders.has(file);
  }

  addProjects(projects: readonly Place[]): void {
    for (const place of projects) {
      const files = placesBelow(place).flatMap((each) => each.files);
      const own = files.sort(byRole);
      if (own.length === 0) continue;
      this.#add({ ...newBundle('project', titled(place).name, own), place, key: '', folder: titled(place) });
    }
  }

  /** A model or material that another names is a part of that, and no asset. */
  addSubjects(places: readonly Place[]): Owners {
    const parts = new Set([...this.named.values()].flatMap(({ files }) => files));
    const [wholes, pieces] = [false, true].map((isPart) =>
      places.map(({ files }) => files.filter((file) => isSubject(file) && parts.has(file) === isPart)),
    );
    const subjects = wholes.flatMap(bundleSubjects);
    for (const bundle of subjects) this.#add(bundle);
    // Files that name only each other.
    for (const files of pieces) {
      for (const bundle of bundleSubjects(files.filter((file) => !this.isTaken(file)))) {
        if (bundle.own.every((file) => this.isTaken(file))) continue;
        subjects.push(bundle);
        this.#add(bundle);
      }
    }
    const needsTextures = ({ files }: Bundle): boolean =>
      [...files].some((file) => file.shelf === 'textures' || this.named.get(file)?.lacksSome);
    return this.#ownersAmong(subjects, needsTextures);
  }

  /** Lets the owners take what is theirs, and returns the rest. */
  offer(strays: readonly Bundle[], owners: Owners): Bundle[] {
    // The other maps of a set go wherever one of them is named.
    const untaken = strays.filter(({ own }) => {
      const taken = own.filter((file) => this.isTaken(file));
      const others = own.filter((file) => !this.isTaken(file));
      for (const file of others.length > 0 ? taken : []) this.giveToHolders(others, file);
      return taken.length === 0;
    });
    return untaken.filter((stray) => {
      const namesakes = owners.byName(stray);
      const takers = namesakes.length > 0 || stray.type === 'paper' ? namesakes : owners.bySolitude(stray);
      for (const taker of takers) this.#give(taker, stray.own);
      return takers.length === 0;
    });
  }

  /** Makes assets of what can stand alone, offers them the rest, and returns what is left of that. */
  addOthers(strays: readonly Bundle[]): Bundle[] {
    const isLesser = ({ type }: Bundle): boolean => type === 'preview' || type === 'extra' || type === 'paper';
    const others = strays.filter((stray) => !isLesser(stray));
    // Beside a model, a picture is not the only asset of its folder.
    const owners = this.#ownersAmong(others, undefined, this.bundles);
    for (const bundle of others) this.#add(bundle);
    return this.offer(strays.filter(isLesser), owners);
  }

  /** A licence or readme covers all below it, as far as the next licence. */
  addPapers(bundles: readonly Bundle[], papers: ReadonlyMap<Place, PlacedFile[]>): void {
    for (const bundle of bundles) {
      for (const place of placesAbove(bundle.place)) {
        if (place.isCollection) break;
        this.#give(bundle, papers.get(place) ?? []);
        if (papers.get(place)?.some(isLicence)) break;
      }
    }
  }

  /** What a pack holds beside its assets is kept as one more. A picture outside any pack is an asset, whatever its name. */
  addExtras(strays: readonly Bundle[]): Bundle[] {
    const left = strays.filter(({ own }) => !own.every((file) => this.isTaken(file)));
    const hasAssets = new Set(this.bundles.flatMap(({ place }) => placesAbove(place)));
    const packOf = ({ place }: Bundle): Place | undefined =>
      packPath(place).find((pack) => !isLoose(pack) && hasAssets.has(pack));
    const added = groupBy(left, (stray) => packOf(stray)?.source ?? '').flatMap((group) => {
      const pack = packOf(group[0]);
      if (!pack) return group.filter(({ type }) => type === 'preview');
      const own = group.flatMap((stray) => stray.own).sort(byRole);
      return [{ ...newBundle('extra', `${pack.name} extras`, own), place: pack }];
    });
    for (const bundle of added) this.#add(bundle);
    return added;
  }

  giveToHolders(files: readonly PlacedFile[], held: PlacedFile | undefined): void {
    for (const holder of (held && this.#holders.get(held)) ?? []) this.#give(holder, files);
  }

  #ownersAmong(
    bundles: readonly Bundle[],
    needsTextures?: (bundle: Bundle) => boolean,
    others: readonly Bundle[] = [],
  ): Owners {
    const owners = new Owners([...others, ...bundles], needsTextures);
    for (const bundle of bundles) owners.settle(bundle);
    return owners;
  }

  #add(bundle: Bundle): void {
    this.bundles.push(bundle);
    bundle.files = new Set();
    this.#give(bundle, bundle.own);
  }

  /** With all that they name, and all that those name. */
  #give(bundle: Bundle, files: readonly PlacedFile[]): void {
    const pending = [...files];
    for (const file of pending) {
      if (bundle.files.has(file)) continue;
      bundle.files.add(file);
      if (!this.#holders.get(file)?.push(bundle)) this.#holders.set(file, [bundle]);
      for (const other of this.named.get(file)?.files ?? []) pending.push(other);
    }
  }
}
