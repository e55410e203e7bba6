// Whose a file is, when no model names it.
import { type Bundle, familyOf } from './bundles.ts';
import { isNameless, keyOf, tellingWords, wordsOf } from './names.ts';
import { isLoose, type Place, placesAbove, titled } from './places.ts';
import { WORKING_FILE } from './roles.ts';

/** A name that so many assets answer to is nobody's. */
const MOST_OWNERS = 32;

interface Within {
  /** Up to two, which is enough to tell one from many. */
  families: Set<string>;
  bundles: Bundle[];
  /** By key, and by `*` and the last word of the name. */
  byKey?: Map<string, Bundle[]>;
}

/** Some bundles, ready to take in others. It gives each that has a folder to itself that folder, and maybe its name. */
export class Owners {
  readonly #within = new Map<Place, Within>();

  /** `needsTextures` says whether a bundle names textures that were not found, or that lie in a folder of textures. */
  constructor(
    bundles: readonly Bundle[],
    private readonly needsTextures: (bundle: Bundle) => boolean = () => false,
  ) {
    for (const bundle of bundles) {
      for (const place of placesAbove(bundle.place)) {
        const within = this.#within.get(place) ?? { families: new Set(), bundles: [] };
        if (within.families.size < 2) within.families.add(familyOf(bundle));
        within.bundles.push(bundle);
        this.#within.set(place, within);
      }
    }
  }

  hasAny(place: Place): boolean {
    return this.#within.has(place);
  }

  /** Gives a bundle the folder that is all about it, if there is one, and that folder's name if it says more. */
  settle(bundle: Bundle): void {
    const { sourceOf } = bundle.own[0];
    const [folder] = [sourceOf, titled(bundle.place)].filter((place) => place && this.#isAlone(place));
    if (!folder?.parent || folder.name === '') return;
    const words = wordsOf(folder.name);
    const isInName = words.some((_, start) => keysOf(words.slice(start)).includes(bundle.key));
    const isPlainer = keyOf(tellingWords(folder.name).join(' ')) !== bundle.key && keyOf(folder.name) !== bundle.key;
    const isWorkedOn = !folder.isGiven && bundle.own.some(({ name }) => WORKING_FILE.test(name));
    if (isNameless(bundle.key) || folder === sourceOf || (isInName && isPlainer)) bundle.name = folder.name;
    else if (!isInName && !isWorkedOn) return;
    bundle.folder = folder;
  }

  /** Those whose name a bundle's begins with: `crate` for `crate_normal.png` and `Previews/crate.png`. */
  byName(stray: Bundle): Bundle[] {
    const { shelf } = stray.own[0];
    const scope = shelf ? placesAbove(stray.place).find((place) => this.hasAny(place)) : stray.place;
    const byKey = scope && this.#keysIn(scope);
    if (!scope || !byKey) return [];
    const words = wordsOf(stray.name);
    const mustBeExact = scope !== stray.place || scope.isCollection || (isLoose(scope) && stray.type === 'set');
    const keys = mustBeExact ? [stray.key] : [stray.key, ...keysOf(words).reverse()];
    // `Textures/Oak/bark.png`, and the `oak.fbm` that importing `oak.fbx` leaves.
    if (scope !== stray.place) keys.push(keyOf(stray.place.name.replace(/\.fbm$/i, '')));
    if (words.length === 2 && /^tex(ture)?$/.test(words[1]) && !mustBeExact) keys.push(`*${words[0]}`);
    const found = new Set(keys.flatMap((key) => (key.startsWith('*') ? (byKey.get(key) ?? []) : [])));
    for (const key of keys) {
      const namesakes = byKey.get(key) ?? [];
      if (namesakes.length === 0 || isNameless(key)) continue;
      const beside = byKey.get(`${key}\0here`) ?? (shelf && !scope.isCollection ? namesakes : []);
      if (beside.length > 0) return ofVersion(stray, [...new Set([...beside, ...found])]);
    }
    return [];
  }

  /** The only asset around, if a bundle may be taken for a part of it. */
  bySolitude(stray: Bundle): Bundle[] {
    const scope = placesAbove(stray.place).find((place) => this.hasAny(place));
    if (!scope || !this.#isAlone(scope)) return [];
    const { bundles } = this.#within.get(scope) as Within;
    const [{ folder, place }] = bundles;
    if (folder && placesAbove(scope).includes(folder)) return ofVersion(stray, bundles);
    const { shelf, name } = stray.own[0];
    const isBeside = titled(place) === titled(scope) && (stray.place === scope || shelf !== undefined);
    const isTexture = stray.type === 'set' || (stray.type === 'picture' && (shelf || !/\.(hdr|exr)$/i.test(name)));
    const belongs = isLoose(scope)
      ? shelf === 'textures' && stray.place === scope && bundles.some(this.needsTextures)
      : isTexture || stray.type === 'preview' || stray.type === 'extra';
    return isBeside && belongs ? ofVersion(stray, bundles) : [];
  }

  #isAlone(place: Place): boolean {
    return !place.isCollection && this.#within.get(place)?.families.size === 1;
  }

  #keysIn(place: Place): Within['byKey'] {
    const within = this.#within.get(place);
    if (!within || within.byKey) return within?.byKey;
    const byKey = new Map<string, Bundle[]>();
    for (const bundle of within.bundles) {
      const keys = [bundle.key, `*${wordsOf(bundle.name).at(-1)}`];
      for (const key of bundle.place === place ? keys.flatMap((each) => [each, `${each}\0here`]) : keys) {
        if (!byKey.get(key)?.push(bundle)) byKey.set(key, [bundle]);
      }
    }
    for (const [key, bundles] of byKey) {
      if (bundles.length > MOST_OWNERS && new Set(bundles.map(familyOf)).size > MOST_OWNERS) byKey.delete(key);
    }
    within.byKey = byKey;
    return byKey;
  }
}

/** The key of the first word, of the first two, and so on. */
const keysOf = (words: readonly string[]): string[] => words.map((_, at) => keyOf(words.slice(0, at + 1).join(' ')));

/** A file with a version goes to that version if there is one, and any other to all. */
function ofVersion(stray: Bundle, owners: Bundle[]): Bundle[] {
  const same = owners.filter(({ version }) => version === stray.version);
  return stray.version > 0 && same.length > 0 ? same : owners;
}
