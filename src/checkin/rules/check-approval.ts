import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { upperName } from '../../repo/names.ts';
import { summariseReview } from '../../repo/review/status.ts';
import type { RuleBook } from './rule-book.ts';
import type { RuleFailure } from './rule-error.ts';

const needsApproval = (book: RuleBook, pin: string): boolean =>
  book.approved_pins?.flat().includes(upperName(pin)) ?? false;

/** `version` is null for one that is yet to be stored, which nobody can have approved. */
export function checkApproval(book: RuleBook, asset: Asset, pin: string, version: number | null): RuleFailure[] {
  if (!needsApproval(book, pin)) return [];
  if (version !== null && summariseReview({ asset, version })?.status === 'approved') return [];
  const words = text.review;
  const message =
    version === null ? words.pinNeedsReview(upperName(pin)) : words.pinNeedsApproval(pin, asset.uri, version);
  return [{ rule: 'approved_pins', message }];
}
