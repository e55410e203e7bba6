import { edited } from './edits.ts';
import { FbxMedia, type FbxMedium, NAME_PROPERTIES, NAME_RECORDS } from './fbx-textures.ts';
import type { ScannedFile, Scanner } from './scanner.ts';
import { mentionIn } from './spans.ts';
import { lineBlocks, textChunks } from './text-chunks.ts';

const ID = String.raw`-?\d{1,20}|"[^"\r\n]{0,1024}"`;
const QUOTED = String.raw`"[^"\r\n]{0,4096}"`;
const KEY = String.raw`(?<record>${NAME_RECORDS.join('|')}):|P:[ \t]*"(?<property>${NAME_PROPERTIES.join('|')})"(?:,[ \t]*${QUOTED}){3},`;
const TOKEN = new RegExp(
  [
    String.raw`\b(?<kind>Video|Texture):[ \t]*(?<id>${ID})`,
    String.raw`\b(?:${KEY})[ \t]*"(?<name>[^"\r\n]{0,4096})"`,
    String.raw`\b(?:C|Connect):[ \t]*"OO",[ \t]*(?<from>${ID}),[ \t]*(?<to>${ID})`,
    String.raw`(?<content>\bContent:)`,
    '(?<brace>[{}])',
    // Other strings and comments are matched only to be passed over. Embedded content is longer than any of those.
    String.raw`(?<string>"[^"\r\n]{0,4096}"?)|;.{0,4096}`,
  ].join('|'),
  'g',
);

export const fbxText: Scanner = {
  async *mentions(file) {
    for (const { mention } of (await readMedia(file)).needed()) yield mention;
  },
  async *relink(file, paths) {
    const replaced = (await readMedia(file)).replacements(paths);
    const edits = replaced.map((name) => ({ ...name, bytes: Buffer.from(name.path.replaceAll('"', '&quot;')) }));
    yield* edited(textChunks(file), edits);
  },
};

async function readMedia(file: ScannedFile): Promise<FbxMedia> {
  const media = new FbxMedia();
  let medium: FbxMedium | undefined;
  let [offset, depth, followsContent] = [0, 0, false];
  for await (const block of lineBlocks(file)) {
    // A mesh's numbers cost no more than reading them.
    const tokens = block.includes('"') || block.includes('}') ? block.toString('latin1').matchAll(TOKEN) : [];
    for (const { 0: token, index, groups = {} } of tokens) {
      const { kind, id, record, property, name, from, to, content, brace, string } = groups;
      if (kind) [medium, depth] = [media.add(kind, id), 0];
      else if (from) media.connect(from, to);
      else if (brace) {
        depth += brace === '{' ? 1 : -1;
        if (depth <= 0) medium = undefined;
      } else if (medium && name !== undefined) {
        const { written, isLegacy } = mentionIn(name);
        const end = offset + index + token.length - 1;
        const key = record ?? property;
        medium.names.push({ key, written: written.replaceAll('&quot;', '"'), isLegacy, start: end - name.length, end });
      } else if (medium && followsContent && /^"[\w+/]{4}/.test(string ?? '')) medium.isEmbedded = true;
      followsContent = content !== undefined;
    }
    offset += block.length;
  }
  return media;
}
