/** What went wrong, for programs. The message, for people, may change and is translated. */
export type ErrorCode =
  | 'usage' // the request is malformed
  | 'not-found'
  | 'ambiguous'
  | 'conflict' // a name is taken, or something depends on what would be removed
  | 'locked'
  | 'bad-file' // a file's content cannot be understood
  | 'limit' // past a stated limit
  | 'damaged' // stored content is missing or wrong
  | 'source-changed'
  | 'newer-format'
  | 'io'
  | 'interrupted';

/** A failure the user can act on: its message names the cause and the way out. */
export class SqError extends Error {
  override readonly name = 'SqError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
