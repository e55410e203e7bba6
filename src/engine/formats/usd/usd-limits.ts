import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';

/** Each is far above what production assets need. docs/reference/usd.md states them. */
const USD_LIMITS = {
  /** Prims within prims, and values within values. */
  nesting: 256,
  /** Places that give opinions about one prim, and layers in one stack. */
  opinions: 10_000,
  /** Prims visited, counting those inside every instance. */
  prims: 2_000_000,
  /** Places visited for all prims together. */
  compositionSteps: 20_000_000,
  /** Tokens, paths, fields or specs of one binary layer. */
  tableRows: 16_000_000,
  /** What the arrays and tables of one binary layer expand to. */
  decodedBytes: 2 ** 31,
  /** Shaders that feed one another. */
  shaderDepth: 100,
} as const;

export function checkUsdLimit(limit: keyof typeof USD_LIMITS, amount: number): void {
  if (amount > USD_LIMITS[limit]) throw new SqError('limit', text.usd.limits[limit](USD_LIMITS[limit]));
}
