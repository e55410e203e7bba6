import type { BlendStruct } from '../file/blend-struct.ts';

/** A data-block that was marked as an asset, with what its author wrote about it. */
export interface AssetMark {
  name: string;
  tags: string[];
  description: string;
}

export const MARK_PARTS = ['AssetMetaData', 'AssetTag'];

export function assetMarkOf(dataBlock: BlendStruct): AssetMark | undefined {
  const mark = dataBlock.struct('id.asset_data');
  if (!mark) return undefined;
  const tags = mark.list('tags').map((tag) => tag.string('name'));
  return { name: dataBlock.idName, tags, description: mark.string('description') };
}
