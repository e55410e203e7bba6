// How a failure is answered: a status, and `{ error: { code, message } }`.
import * as z from 'zod';
import { type ErrorCode, messageOf, SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { explain } from '../repo/explain.ts';

const STATUS = {
  usage: 400,
  'not-found': 404,
  ambiguous: 409,
  conflict: 409,
  locked: 423,
  'bad-file': 422,
  limit: 413,
  damaged: 500,
  'source-changed': 409,
  'newer-format': 409,
  io: 500,
  interrupted: 503,
} satisfies Record<ErrorCode, number>;

const REFUSAL_STATUS = { unauthorized: 401, forbidden: 403, range: 416, 'rate-limit': 429 };

/** A failure that only HTTP knows. */
export class Refusal extends Error {
  constructor(
    readonly code: keyof typeof REFUSAL_STATUS,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export const Failure = z.object({
  error: z.object({
    code: z.string().describe([...Object.keys(STATUS), ...Object.keys(REFUSAL_STATUS), 'unexpected'].join(', ')),
    message: z.string(),
  }),
});

export interface FailureAnswer extends z.infer<typeof Failure> {
  status: number;
  headers?: Record<string, string>;
}

export function answerTo(thrown: unknown): FailureAnswer {
  const error = explain(thrown);
  const message = messageOf(error);
  if (error instanceof SqError) return { status: STATUS[error.code], error: { code: error.code, message } };
  if (error instanceof Refusal) {
    return { status: REFUSAL_STATUS[error.code], headers: error.headers, error: { code: error.code, message } };
  }
  // Fastify's own refusals: malformed JSON, a body too large, an unknown media type.
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status >= 500) return { status, error: { code: 'unexpected', message: text.server.unexpected } };
  return { status, error: { code: status === 413 ? 'limit' : 'usage', message: text.server.badRequest(message) } };
}
