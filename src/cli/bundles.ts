/**
 * The everyday commands, by the word that is typed. Each has a file in `bundles/`, which is built without the other
 * commands and so is quicker to load. All else runs from the bundle `command`.
 */
export const OWN_BUNDLES: ReadonlyMap<string, string> = new Map([
  ['publish', 'publish'],
  ['p', 'publish'],
  ['search', 'search'],
  ['show', 'show'],
  ['path', 'path'],
  ['pin', 'set-pin'],
  ['sp', 'set-pin'],
  ['set-pin', 'set-pin'],
]);
