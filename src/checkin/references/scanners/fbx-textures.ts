// What the binary and the text form of FBX have in common: which files the textures need.
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Mention, MOST_MENTIONS } from './scanner.ts';

/** In the order that the renderer tries them. */
export const NAME_RECORDS = ['RelativeFilename', 'FileName', 'Filename'];
/** A `Video` repeats its names among its properties. */
export const NAME_PROPERTIES = ['RelPath', 'Path'];

/** One place where an object names its file. `key` is the record's or the property's name. */
export type FbxName = Mention & { key: string; start: number; end: number };

/** A `Texture`, or a `Video`, which is what FBX calls the image behind one. */
export interface FbxMedium {
  names: FbxName[];
  isEmbedded: boolean;
}

export class FbxMedia {
  readonly #videos = new Map<string, FbxMedium>();
  readonly #textures = new Map<string, FbxMedium & { videos: Set<FbxMedium> }>();

  add(kind: string, id: string): FbxMedium {
    if (this.#videos.size + this.#textures.size > 2 * MOST_MENTIONS) {
      throw new SqError('limit', text.references.tooManyMentions(MOST_MENTIONS));
    }
    const medium = { names: [], isEmbedded: false, videos: new Set<FbxMedium>() };
    const media = kind === 'Video' ? this.#videos : this.#textures;
    // FBX 6 lists every object a second time, with nothing in it.
    if (!media.has(id)) media.set(id, medium);
    return medium;
  }

  get hasVideos(): boolean {
    return this.#videos.size > 0;
  }

  connect(from: string, to: string): void {
    const video = this.#videos.get(from);
    if (video) this.#textures.get(to)?.videos.add(video);
  }

  /** For each texture that is not embedded: its relative name, with its absolute one as a second reading. */
  needed(): { mention: Mention; places: FbxName[] }[] {
    // Of several objects that name one file, only the first carries its content.
    const carriers = [...this.#videos.values()].filter(({ isEmbedded }) => isEmbedded);
    const embedded = new Set(carriers.flatMap(namesOf).map(({ written }) => written));
    return [...this.#textures.values()].flatMap((texture) => {
      const media = [...texture.videos, texture];
      const names = media.flatMap(namesOf);
      if (names.length === 0 || names.some(({ written }) => embedded.has(written))) return [];
      const [{ written, isLegacy }] = names;
      const literal = names.find((name) => name.written !== written)?.written;
      return [{ mention: { written, isLegacy, literal }, places: media.flatMap((medium) => medium.names) }];
    });
  }

  /** The names to replace, in the file's order. Programs differ in which of a texture's names they trust, so all change. */
  replacements(paths: ReadonlyMap<string, string>): (FbxName & { path: string })[] {
    const replaced = new Map<number, FbxName & { path: string }>();
    for (const { mention, places } of this.needed()) {
      const path = paths.get(mention.written);
      if (path !== undefined) for (const place of places) replaced.set(place.start, { ...place, path });
    }
    return [...replaced.values()].sort((a, b) => a.start - b.start);
  }
}

function namesOf({ names }: FbxMedium): FbxName[] {
  return NAME_RECORDS.flatMap((wanted) => names.find(({ key, written }) => key === wanted && written !== '') ?? []);
}
