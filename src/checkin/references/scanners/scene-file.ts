import { isAssetFile, isAssetUri, isUrl } from '../written-path.ts';
import { jsonStrings, spellJson } from './json-strings.ts';
import { textScanner } from './spans.ts';
import { textChunks } from './text-chunks.ts';

/** sq's own scenes, shaders, textures, lights and environments, in which any parameter may be a file or an asset. */
export const sceneFile = textScanner(async function* (file) {
  for await (const { value, keys, start, end } of jsonStrings(textChunks(file))) {
    const isNamed = keys.at(-1) === 'file' || isAssetUri(value) || (isAssetFile(value) && !isUrl(value));
    if (isNamed) yield { written: value, start, end, spell: spellJson };
  }
});
