import { AssetFiles, choosePreviewer } from '../../engine/client.ts';
import { decodeText, readBytes } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { groupBy } from '../../repo/group-by.ts';
import { type InputFile, type InputFolder, pathOf } from './inputs/input-file.ts';
import { borrowReadable, type Run } from './run.ts';
import { type Bundle, familyOf } from './sorting/bundles.ts';
import { licencesIn } from './sorting/licences.ts';
import { keyOf, tellingWords } from './sorting/names.ts';
import { packPath, placesAbove, placesOf, titled } from './sorting/places.ts';
import { isLicence, isPaper, roleOf } from './sorting/roles.ts';
import { sortFiles } from './sorting/sort-files.ts';

export interface PlannedVersion {
  /** Its main file, or the folder that is all about it. The manifest keeps it, and the next run knows the asset by it. */
  source: string;
  /** The main file comes first. */
  files: InputFile[];
}

export interface PlannedAsset {
  /** Where a saved plan says that it goes. Otherwise it goes to `name`, below `category`, or beside it if that is taken. */
  uri?: string;
  name: string;
  category: string[];
  kind: string;
  keywords: string[];
  license?: string;
  /** Further metadata, from a saved plan. */
  metadata?: Record<string, string>;
  /** Oldest first. */
  versions: PlannedVersion[];
}

/** The pack, and so many folders in all, make an asset's category. */
const DEEPEST_CATEGORY = 4;
const LONGEST_PAPER = 1 << 18;
/** Only their content says whether these are a model, a scene, a material or a light. */
const TELLING_CONTENT = /\.(blend|usd[ac]?|exr|hdr|rgbe)$/i;
const PLAIN_MODEL = /\.(obj|fbx|gl(b|tf)|stl|ply|dae|3mf)$/i;
const MOST_LOOKED_INTO = 8;

/** Works out what the assets are. It does not look at the library. */
export async function planAssets(run: Run, inputs: readonly InputFolder[]): Promise<PlannedAsset[]> {
  const bundles = await sortFiles(run, placesOf(inputs));
  const licences = new Licences(run);
  const assets: PlannedAsset[] = [];
  for (const family of groupBy(bundles, familyOf)) {
    await run.pause();
    const newest = family.sort(byVersion)[family.length - 1];
    const { place, folder, name } = newest;
    const category = packPath(folder && keyOf(folder.name).includes(keyOf(name)) ? folder.parent : place).slice(
      0,
      DEEPEST_CATEGORY,
    );
    const versions = family.map(versionOf);
    assets.push({
      name: name || titled(place).name,
      category: category.map((each) => each.name),
      kind: await kindOf(run, versions[versions.length - 1].files),
      keywords: [...new Set(packPath(place).flatMap((each) => tellingWords(each.name)))],
      license: await licences.of(newest),
      versions,
    });
  }
  return assets.sort((a, b) => (a.versions[0].source < b.versions[0].source ? -1 : 1));
}

function byVersion(a: Bundle, b: Bundle): number {
  const [first, second] = [a, b].map(({ place, version }) => [...place.versions, version]);
  const at = first.findIndex((number, index) => number !== second[index]);
  return at < 0 ? 0 : first[at] - (second[at] ?? 0);
}

function versionOf({ folder, place, own, files }: Bundle): PlannedVersion {
  // Each version of `crate/v001` has a folder of its own.
  const whole = folder && (titled(place) === folder ? place : folder);
  const isAllInside = whole && [...files].every((file) => file.source.startsWith(`${whole.source}/`) || isPaper(file));
  return { source: isAllInside ? whole.source : own[0].source, files: [...files] };
}

/** As a publish of these files would say. */
export async function kindOf(run: Run, files: readonly InputFile[]): Promise<string> {
  if (files.some(({ name }) => PLAIN_MODEL.test(name))) return 'model';
  const telling = files.filter(({ name }) => TELLING_CONTENT.test(name)).slice(0, MOST_LOOKED_INTO);
  using borrowed = await borrowReadable(run, telling);
  const listed = files.map((file) => ({
    path: file.name,
    size: file.size,
    location: borrowed.locations.get(file) ?? '',
  }));
  const { kind } = await choosePreviewer(new AssetFiles(listed));
  // A model that no preview can show is still a model, and not the picture beside it.
  return roleOf(files[0].name) === 'model' && telling.length === 0 && kind !== 'scene' ? 'model' : kind;
}

/** Reads each licence and readme once, however many assets it goes with. */
class Licences {
  readonly #read = new Map<InputFile, string[]>();
  readonly #doubtful = new Set<InputFile>();

  constructor(private readonly run: Run) {}

  /** The nearest licence decides, or with none the nearest readme that names one. If it names several, none is taken. */
  async of({ files, place }: Bundle): Promise<string | undefined> {
    const above = placesAbove(place);
    const papers = [...files].filter((file) => isPaper(file) && above.includes(file.place));
    const nearestFirst = above.map((each) => papers.filter((file) => file.place === each));
    const licences = nearestFirst.map((level) => level.filter(isLicence)).find((level) => level.length > 0);
    for (const level of licences ? [licences] : nearestFirst) {
      const ids = new Set<string>();
      for (const paper of level) for (const id of await this.#named(paper)) ids.add(id);
      if (ids.size === 1) return [...ids][0];
      if (ids.size === 0) continue;
      if (!this.#doubtful.has(level[0]))
        this.run.ledger.warnings.push(text.ingest.severalLicences(pathOf(level[0].source), [...ids]));
      this.#doubtful.add(level[0]);
      break;
    }
    return undefined;
  }

  async #named(paper: InputFile): Promise<string[]> {
    let ids = this.#read.get(paper);
    if (ids) return ids;
    const isText = paper.size <= LONGEST_PAPER && !/\.(pdf|docx?)$/i.test(paper.name);
    using borrowed = await borrowReadable(this.run, isText ? [paper] : []);
    const location = borrowed.locations.get(paper);
    ids = location === undefined ? [] : licencesIn(decodeText(readBytes(location)));
    this.#read.set(paper, ids);
    return ids;
  }
}
