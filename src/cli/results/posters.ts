import { dirname } from 'node:path';
import { encodePng } from '../../engine/client.ts';
import { loadContactSheet } from '../../engine/heavy.ts';
import { makeFolder, saveAtomically } from '../../fileio/index.ts';
import { refuseInAsset } from '../../repo/copying/copy-out.ts';
import { readPoster } from '../../repo/records/read-poster.ts';
import type { FoundAsset } from '../../repo/search/found-asset.ts';
import { printable, usesColour } from '../output/terminal.ts';
import { MARGIN, PICTURE_COLUMNS, type Protocol, withBlocks, withPng } from './inline-pictures.ts';
import { type ResultRow, resultLines } from './table.ts';

/** Enough for ten cells of a high-resolution screen. */
const INLINE_PIXELS = 160;

/** Each row as a poster with its text beside it, ready for the terminal. */
export async function posterList(rows: readonly ResultRow[], protocol: Protocol, width: number): Promise<string> {
  const { openPoster } = await loadContactSheet();
  let list = '';
  for (const row of rows) {
    const lines = resultLines(row, width - PICTURE_COLUMNS[protocol] - MARGIN);
    const shown = lines.map((line) => printable(line, usesColour(process.stdout)));
    const picture = await openPoster(
      readPoster(row.asset.poster),
      protocol === 'blocks' ? PICTURE_COLUMNS.blocks : INLINE_PIXELS,
    );
    list +=
      protocol === 'blocks'
        ? withBlocks(picture, shown)
        : withPng(protocol, picture && (await encodePng(picture)), shown);
  }
  return list;
}

export async function saveSheet(file: string, assets: readonly FoundAsset[]): Promise<void> {
  refuseInAsset(file);
  const tiles = assets.map((asset) => ({
    poster: readPoster(asset.poster),
    label: asset.name,
    caption: `${asset.uri.slice(0, -asset.name.length - 1)}  v${asset.latest}`,
  }));
  const { contactSheet } = await loadContactSheet();
  const sheet = await contactSheet(tiles);
  makeFolder(dirname(file));
  saveAtomically(file, sheet);
}
