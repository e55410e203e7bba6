// The rules that read no file: names, keywords, metadata and notes.
import { posix } from 'node:path';
import { runInNewContext } from 'node:vm';
import { errorCode } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Metadata, readKeywords, readMetadata } from '../../repo/records/annotations.ts';
import { type Candidate, filesOf } from './candidate.ts';
import { checkApproval } from './check-approval.ts';
import type { RuleBook } from './rule-book.ts';
import type { RuleFailure } from './rule-error.ts';

/** A pattern comes with the repository, and one such as `(a+)+` could run for years. */
const MATCHING_MS = 3000;

/** The asset's keywords and metadata as they will be afterwards. */
export function labelsOf({ asset, keywords = [], metadata }: Candidate): { keywords: string[]; metadata: Metadata } {
  return {
    keywords: [...new Set([...readKeywords(asset), ...keywords])].sort(),
    metadata: { ...readMetadata(asset), ...metadata },
  };
}

export function checkLabels(book: RuleBook, candidate: Candidate): RuleFailure[] {
  const words = text.automation.rules;
  const { keywords, metadata } = labelsOf(candidate);
  const paths = filesOf(candidate).map(({ path }) => path);
  const unmet = (wanted: string[][] = [], present: string[]): string[][] =>
    wanted.filter((choices) => !choices.some((choice) => present.includes(choice)));
  const filled = Object.keys(metadata).filter((key) => metadata[key] !== '');
  return [
    ...checkNames(book, 'name_pattern', [candidate.asset.name]),
    ...checkNames(book, 'file_pattern', paths),
    ...checkNames(book, 'pin_pattern', candidate.pins ?? []),
    ...(candidate.pins ?? []).flatMap((pin) => checkApproval(book, candidate.asset, pin, null)),
    ...failing('required_keywords', unmet(book.required_keywords, keywords).map(words.missingKeyword)),
    ...failing('required_metadata', unmet(book.required_metadata, filled).map(words.missingMetadata)),
    ...failing('require_notes', book.require_notes && !candidate.notes?.trim() ? [words.missingNotes] : []),
  ];
}

/** Of a path, only the last part is matched. */
export function checkNames(
  book: RuleBook,
  rule: keyof RuleBook & `${string}_pattern`,
  paths: readonly string[],
): RuleFailure[] {
  if (!book[rule]) return [];
  const { expression, written } = book[rule];
  const names = paths.map((path) => posix.basename(path).normalize('NFC'));
  let fits: boolean[];
  try {
    fits = runInNewContext(
      'match()',
      { match: () => names.map((name) => expression.test(name)) },
      { timeout: MATCHING_MS },
    );
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new SqError('limit', text.automation.rules.slowPattern(written));
  }
  const misfits = paths.filter((_, at) => !fits[at]);
  return failing(
    rule,
    misfits.map((path) => text.automation.rules.badName(path, written)),
  );
}

export function failing(rule: keyof RuleBook, messages: readonly string[]): RuleFailure[] {
  return messages.map((message) => ({ rule, message }));
}
