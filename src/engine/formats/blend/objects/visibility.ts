// Which objects a render would show: by collections since 2.80, and by layers and groups before.
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';

const OBJECT_HIDDEN = 4;
/** Hidden from the camera, a holdout, and a shadow catcher. */
const OBJECT_UNSEEN = (1 << 3) | (1 << 9) | (1 << 10);
const UNSEEN_SINCE = 300;
const COLLECTION_HIDDEN = 8;
const LAYER_EXCLUDED = 16;
const VIEW_LAYER_RENDERS = 1;

export const isRendered = (object: BlendStruct): boolean => !hasBits(object, 'restrictflag', OBJECT_HIDDEN);

/** Whether its own surface shows, which its instances may do even if not. */
export const isSeen = (object: BlendStruct, libraries: Libraries): boolean =>
  libraries.fileOf(object).version < UNSEEN_SINCE || !hasBits(object, 'restrictflag', OBJECT_UNSEEN);

/** The first that is rendered. */
export function viewLayerOf(scene: BlendStruct): BlendStruct | undefined {
  const layers = scene.list('view_layers');
  return layers.find((layer) => hasBits(layer, 'flag', VIEW_LAYER_RENDERS)) ?? layers[0];
}

/** With those of its background scenes. Some may themselves be hidden. */
export function objectsOfScene(first: BlendStruct, libraries: Libraries): BlendStruct[] {
  const scenes = new Set([first]);
  for (const scene of scenes) scenes.add(libraries.at(scene, 'set') ?? first);
  const objects = [...scenes].flatMap((scene) => {
    const master = scene.struct('master_collection');
    if (master) return objectsOfCollection(master, libraries, excludedFrom(viewLayerOf(scene), libraries));
    const shown = scene.list('base').filter((base) => hasBits(base, 'lay', first.number('lay')));
    return shown.flatMap((base) => libraries.at(base, 'object') ?? []);
  });
  return [...new Set(objects)];
}

/** Those that are excluded wherever they stand in the view layer. Their children have flags of their own. */
function excludedFrom(viewLayer: BlendStruct | undefined, libraries: Libraries): Set<BlendStruct | undefined> {
  const layers = new Set(viewLayer?.list('layer_collections'));
  for (const layer of layers) for (const child of layer.list('layer_collections')) layers.add(child);
  const collectionsThat = (areExcluded: boolean): (BlendStruct | undefined)[] =>
    [...layers]
      .filter((layer) => hasBits(layer, 'flag', LAYER_EXCLUDED) === areExcluded)
      .map((layer) => layer.struct('collection'));
  const included = new Set(collectionsThat(false));
  return new Set(
    collectionsThat(true)
      .filter((collection) => !included.has(collection))
      .map((collection) => libraries.follow(collection)),
  );
}

export function objectsOfCollection(
  top: BlendStruct,
  libraries: Libraries,
  excluded: ReadonlySet<BlendStruct | undefined> = new Set(),
): BlendStruct[] {
  const [collections, objects] = [new Set([top]), new Set<BlendStruct>()];
  for (const collection of collections) {
    if (hasBits(collection, 'flag', COLLECTION_HIDDEN)) continue;
    for (const child of collection.list('children')) collections.add(libraries.at(child, 'collection') ?? top);
    for (const member of excluded.has(collection) ? [] : collection.list('gobject')) {
      const object = libraries.at(member, 'ob');
      if (object && (collection.type !== 'Group' || hasBits(object, 'lay', collection.number('layer'))))
        objects.add(object);
    }
  }
  return [...objects];
}
