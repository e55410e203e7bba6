import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

export interface RuleFailure {
  /** The rule or hook as the repository names it, such as `max_triangles` or `before_publish`. */
  rule: string;
  message: string;
}

/** For each rule, in the message. A pattern can fail for every frame of a sequence. */
const MOST_LISTED = 50;

/** The repository's rules or hooks refused a publish or a pin, and nothing was changed. Its `code` is `conflict`. */
export class RuleError extends SqError {
  constructor(
    readonly uri: string,
    /** All of them. */
    readonly failures: readonly RuleFailure[],
  ) {
    super('conflict', text.automation.rules.refused(uri, failures.length, linesOf(failures)));
  }
}

function linesOf(failures: readonly RuleFailure[]): string[] {
  return [...new Set(failures.map(({ rule }) => rule))].flatMap((rule) => {
    const messages = failures.filter((failure) => failure.rule === rule).map(({ message }) => message);
    const more = messages.length > MOST_LISTED ? [text.automation.rules.more(messages.length - MOST_LISTED)] : [];
    return [...messages.slice(0, MOST_LISTED), ...more].map(
      (message) => `${rule}: ${message.replaceAll('\n', '\n    ')}`,
    );
  });
}
