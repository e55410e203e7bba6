import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** What a preview will take on. A file past one of these is still stored; it gets a card. See docs/reference/formats.md. */
export const LIMITS = {
  /** Counted once for every instance. */
  triangles: 50_000_000,
  points: 50_000_000,
  instances: 1_000_000,
  /** Corners of one polygon. */
  corners: 100_000,
  /** Bytes of one model file, or of all that an archive expands to. */
  bytes: 2_000_000_000,
  /** Open CASCADE has 2 GB in all, and needs some ten times the file. */
  cadBytes: 200_000_000,
  /** Corners of the faces and lines of a DXF file, with its blocks spelled out. */
  drawingPoints: 30_000_000,
  archiveEntries: 100_000,
  /** Elements in elements, nodes in nodes. */
  nesting: 512,
  /** Files that refer to files. */
  referenceDepth: 64,
} as const;

export type LimitName = keyof typeof LIMITS;

/** Call it before allocating or descending, with the count that the file claims. */
export function checkLimit(limit: LimitName, count: number, path: string): void {
  if (count > LIMITS[limit]) throw new SqError('limit', text.models.pastLimit(path, limit, LIMITS[limit]));
}
