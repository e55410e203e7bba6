// What a job asks for. It names no folder, since each host may mount the repository elsewhere.
import * as z from 'zod';
import { isPlainName } from '../../fileio/paths.ts';

const Target = z.object({
  /** The URI and number are as they were when the job was added. The ids outlast a move and a renumbering. */
  uri: z.string(),
  version: z.int(),
  assetId: z.string(),
  versionId: z.string(),
});

const Choices = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]));

export const Work = z.discriminatedUnion('kind', [
  Target.extend({ kind: z.literal('preview'), choices: Choices }),
  Target.extend({
    kind: z.literal('frames'),
    choices: Choices,
    frames: z.array(z.int().min(0)).min(1),
    /** The render's folder in the repository's `.farm/`, and the name of its output file. */
    batch: z.string().regex(/^[0-9a-f]{32}$/),
    output: z.string().refine(isPlainName),
  }),
]);

export type Work = z.infer<typeof Work>;
export type Target = z.infer<typeof Target>;
export type Choices = z.infer<typeof Choices>;
