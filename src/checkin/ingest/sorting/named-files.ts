// Which of the input files each model and material names.
import { posix } from 'node:path';
import { IMAGE_EXTENSION, otherReadings, TILE_TOKEN } from '../../../engine/client.ts';
import { foldName } from '../../../fileio/paths.ts';
import { FileIndex, relativeTarget } from '../../references/file-index.ts';
import { readMentions } from '../../references/read-mentions.ts';
import type { Mention } from '../../references/scanners/scanner.ts';
import { scannerFor } from '../../references/scanners/table.ts';
import { isAssetUri, isUrl, plainPath } from '../../references/written-path.ts';
import { parentOf } from '../inputs/input-file.ts';
import { borrowReadable, type Run } from '../run.ts';
import { stemOf } from './names.ts';
import { type Place, type PlacedFile, placesBelow } from './places.ts';
import { isSubject } from './roles.ts';

export interface Named {
  files: PlacedFile[];
  /** It names something that is not among the inputs. */
  lacksSome: boolean;
}

/** Of more namesakes than this in one pack, only the first are compared. */
const MOST_NAMESAKES = 64;

/** A file that cannot be understood names nothing. Storing it gives the warning. */
export async function readNamedFiles(run: Run, files: readonly PlacedFile[]): Promise<Map<PlacedFile, Named>> {
  const finder = new Finder(files);
  const naming = files.filter(isSubject);
  const named = new Map<PlacedFile, Named>();
  for (const [done, file] of naming.entries()) {
    run.onProgress?.({ activity: 'planning', done, total: naming.length, unit: 'items' });
    await run.pause();
    const found = (await mentionsOf(run, file)).map((mention) => finder.find(file, mention));
    const lacksSome = found.some((each) => each.length === 0);
    if (found.length > 0) named.set(file, { files: found.flat().filter((each) => each !== file), lacksSome });
  }
  return named;
}

async function mentionsOf(run: Run, file: PlacedFile): Promise<Mention[]> {
  using borrowed = await borrowReadable(run, (await scannerFor(file.name)) ? [file] : []);
  const location = borrowed.locations.get(file);
  if (location === undefined) return [];
  try {
    const mentions = await readMentions(run.workspace, { path: file.name, location }, run.signal);
    return mentions.filter(({ written }) => !isUrl(written) && !isAssetUri(written));
  } catch {
    run.signal?.throwIfAborted();
    return [];
  }
}

/** The two slashes before a Windows share would not survive being joined to a relative path. */
const indexed = (source: string): string => source.replace(/^\/+/, '/');

/** Packs are often sold with PNG or JPEG copies of the textures that their models name. */
export const pictureStem = (name: string): string | undefined =>
  IMAGE_EXTENSION.test(name) ? `${foldName(stemOf(posix.basename(name)))}.*` : undefined;

/** Looks where the path leads, and then by name: nearby first, and never in another pack. */
class Finder {
  readonly #bySource: Map<string, PlacedFile>;
  readonly #index: FileIndex;
  readonly #names = new Map<Place, Map<string, PlacedFile[]>>();

  constructor(files: readonly PlacedFile[]) {
    this.#bySource = new Map(files.map((file) => [indexed(file.source), file]));
    this.#index = new FileIndex([...this.#bySource.keys()].map((path) => ({ path })));
  }

  find(from: PlacedFile, { written, literal }: Mention): PlacedFile[] {
    const readings = [written, ...(literal ? [literal] : []), ...otherReadings(written)].map(plainPath);
    const ways = [
      (path: string) => this.#at(relativeTarget(path, indexed(from.source))),
      (path: string) => this.#at(`${parentOf(indexed(from.source))}/${posix.basename(path)}`),
      (path: string) => this.#byName(from, path),
      (path: string) => this.#nearest(from, pictureStem(path), path),
    ];
    for (const way of ways) {
      for (const path of readings) {
        const found = way(path).filter((file) => file !== from);
        if (found.length > 0) return found;
      }
    }
    return [];
  }

  #at(path: string): PlacedFile[] {
    return this.#index.at(path).flatMap((each) => this.#bySource.get(each) ?? []);
  }

  #byName(from: PlacedFile, path: string): PlacedFile[] {
    const name = posix.basename(path);
    const [first] = this.#nearest(from, foldName(name.replace(TILE_TOKEN, '1001')), path);
    return first ? this.#at(`${parentOf(indexed(first.source))}/${name}`) : [];
  }

  #nearest(from: PlacedFile, name: string | undefined, path: string): PlacedFile[] {
    const wanted = foldName(path).split('/').reverse();
    const fit = ({ source }: PlacedFile): number =>
      1000 * sharedStart(foldName(source).split('/').reverse().slice(1), wanted.slice(1)) +
      sharedStart(source.split('/'), from.source.split('/'));
    for (let place: Place | undefined = from.place; place && name; place = outwards(place)) {
      const namesakes = this.#namesIn(place).get(name);
      if (namesakes) return namesakes.toSorted((a, b) => fit(b) - fit(a)).slice(0, 1);
    }
    return [];
  }

  #namesIn(place: Place): Map<string, PlacedFile[]> {
    let names = this.#names.get(place);
    if (names) return names;
    names = new Map();
    for (const file of withinReach(place)) {
      for (const name of [foldName(file.name), pictureStem(file.name) ?? []].flat()) {
        const namesakes = names.get(name) ?? [];
        if (namesakes.length < MOST_NAMESAKES) names.set(name, [...namesakes, file]);
      }
    }
    this.#names.set(place, names);
    return names;
  }
}

const outwards = ({ isPack, parent }: Place): Place | undefined => (isPack && !parent?.isPack ? undefined : parent);

/** All of a pack. Elsewhere, a folder that has models of its own is somebody else's. */
function withinReach(place: Place): PlacedFile[] {
  const inner = [...place.children.values()].flatMap((child) => {
    const files = placesBelow(child).flatMap(({ files }) => files);
    return place.isPack || !(place.isCollection || child.isPack || files.some(isSubject)) ? files : [];
  });
  return [...place.files, ...inner];
}

function sharedStart(a: readonly string[], b: readonly string[]): number {
  let count = 0;
  while (count < a.length && a[count] === b[count]) count++;
  return count;
}
