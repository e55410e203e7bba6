// What the routes for tidying answer with. The browser UI takes its types from here.
import * as z from 'zod';
import { Hit } from './schemas.ts';

const Failure = z.object({ uri: z.string().describe('As it was asked for'), code: z.string(), message: z.string() });

/** One asset that is refused does not stop the others. */
export const outcomesOf = <Result extends z.ZodType>(result: Result) =>
  z.object({ done: z.array(result), failures: z.array(Failure) });

export const Deleted = z.object({
  id: z.string().describe('What restoring it takes'),
  uri: z.string().describe('Where it was'),
  name: z.string(),
  path: z.string().describe('Its folder in the trash, on the server'),
  versions: z.array(z.number()),
  time: z.string().nullable(),
  user: z.string().nullable(),
});

export const Restored = z.object({ uri: z.string(), version: z.number(), warnings: z.array(z.string()) });
export const Moved = z.object({ from: z.string(), uri: z.string(), path: z.string(), warnings: z.array(z.string()) });
export const Tagged = z.object({ uri: z.string(), keywords: z.array(z.string()) });

export const Duplicates = z.object({
  total: z.number().describe('The number of groups'),
  groups: z.array(
    z.object({
      likeness: z.enum(['identical', 'contained', 'alike']),
      assets: z.array(Hit.extend({ bytes: z.number() })),
    }),
  ),
});

export type Failure = z.infer<typeof Failure>;
export type Deleted = z.infer<typeof Deleted>;
export type Restored = z.infer<typeof Restored>;
export type Moved = z.infer<typeof Moved>;
export type Duplicates = z.infer<typeof Duplicates>;
