// What the API answers with. The browser UI takes its types from here.
import * as z from 'zod';
import { STATUSES } from '../repo/review/remark.ts';
import { ROLES } from './roles.ts';

const Link = z.string().describe('A path on this server');
const Facts = z.record(z.string(), z.union([z.number(), z.string(), z.array(z.string())]));
export const Metadata = z.record(z.string(), z.string());

export const AssetUri = z
  .string()
  .min(1)
  .max(4096)
  .describe('An asset, such as studio:/prop#crate. @3 or @previs chooses a version; the default is the latest.');

export const AssetQuery = z.object({ uri: AssetUri });

export const Session = z.object({
  name: z.string().nullable().describe("The token's name; null where none is needed"),
  scope: z.enum(['read', 'write']),
  role: z.enum(ROLES).optional().describe('Without it, read means view, and write means admin'),
  only: z.array(z.string()).optional().describe('The repositories and categories that the token is limited to'),
  link: z
    .object({
      uri: z.string().nullable().describe('null if what was shared is gone'),
      version: z.number().nullable(),
      downloads: z.boolean(),
      expires: z.string().nullable(),
    })
    .optional()
    .describe('What is shared, if the caller came by a link'),
});

export const Share = z.object({
  name: z.string(),
  uri: z.string(),
  version: z.number().nullable().describe('null for every version'),
  downloads: z.boolean(),
  comments: z.boolean(),
  guest: z.string(),
  by: z.string(),
  created: z.string(),
  expires: z.string().nullable(),
});

export const Repository = z.object({
  name: z.string(),
  isDefault: z.boolean(),
  assets: z.number(),
  categories: z.array(z.object({ path: z.string(), assets: z.number().describe('In it and below it') })),
});

const Summary = z.object({
  uri: z.string(),
  name: z.string(),
  kind: z.string(),
  latest: z.number(),
  versions: z.array(z.number()),
  keywords: z.array(z.string()),
  metadata: Metadata,
  pins: z.record(z.string(), z.number()),
  path: z.string().describe("The asset's folder on the server"),
  author: z.string().nullable(),
  time: z.string().nullable(),
  notes: z.string(),
  facts: Facts,
  status: z.enum(STATUSES).optional().describe("Of the version's review"),
  poster: Link.nullable(),
  turntable: Link.nullable(),
});

export const Hit = Summary.extend({
  score: z.number().optional().describe('Only when sorted by relevance'),
  match: z.enum(['exact', 'related', 'partial']).optional().describe('Only when sorted by relevance'),
  missing: z.array(z.string()).optional().describe('The words that a partial match lacks'),
});

export const SearchQuery = z.object({
  q: z.string().default('').describe('In the language of sq search. Empty finds everything.'),
  sort: z.enum(['relevance', 'newest', 'name']).default('relevance'),
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(0).max(500).default(20),
  facets: z.stringbool().default(false).describe('Also count the commonest kinds, keywords and so on'),
  typing: z.stringbool().default(false).describe('The last word may be unfinished'),
  exact: z.stringbool().default(false).describe('Only the words as typed: no synonyms, other endings or corrections'),
  loose: z.stringbool().default(false).describe('If no asset has every word, give those that have some'),
});

export const SearchResult = z.object({
  total: z.number(),
  offset: z.number(),
  hits: z.array(Hit),
  partial: z.boolean().describe('No asset has every word, and the hits come nearest. Only with loose'),
  corrections: z.array(z.object({ typed: z.string(), used: z.string() })),
  warnings: z.array(z.string()),
  facets: z.record(z.string(), z.array(z.object({ value: z.string(), count: z.number() }))).optional(),
});

export const AssetDetails = Summary.extend({
  version: z.number().describe('The version that the fields from author to preview describe'),
  versionPath: z.string(),
  packed: z.boolean().describe('If so, that folder holds only a note. Its files can be downloaded as ever'),
  packedVersions: z.array(z.number()),
  assetNotes: z.string(),
  base: z.number().nullable().describe('The version that it was made from, if that is known'),
  lockedPins: z.array(z.string()),
  lock: z
    .object({
      user: z.string(),
      time: z.string(),
      note: z.string().optional(),
      remote: z.string().optional().describe('Where it is held, if at the origin of this clone'),
    })
    .nullable(),
  bytes: z.number(),
  files: z.array(
    z.object({
      path: z.string(),
      size: z.number(),
      sha256: z.string().nullable(),
      executable: z.boolean(),
      url: Link.nullable().describe('null for a file that was linked in place, or shared without downloads'),
    }),
  ),
  preview: z.object({
    status: z.string().describe('rendered, card, own or skipped'),
    frames: z.array(Link),
    warnings: z.array(z.string()),
  }),
  history: z.array(
    z.object({
      version: z.number(),
      kind: z.string(),
      author: z.string().nullable(),
      time: z.string(),
      notes: z.string(),
      poster: Link.nullable(),
    }),
  ),
});

export const Subject = z.object({
  type: z.enum(['model', 'maps', 'panorama', 'texture', 'picture', 'sequence', 'video', 'other']),
  files: z.array(z.string()).describe('The pictures, the frames in order, or the video; the main one first'),
});

const Related = z.object({
  uri: z.string(),
  version: z.number(),
  pin: z.string().nullable(),
  poster: Link.nullable(),
});

export const Relations = z.object({
  uses: z.array(Related.extend({ status: z.enum(['current', 'outdated', 'missing']) })),
  usedBy: z.array(Related.extend({ usesVersion: z.number(), latest: z.boolean() })),
});

export const LogEntry = z.object({
  time: z.string().describe("In the writer's local time"),
  user: z.string(),
  text: z.string(),
});

export const Published = z.object({
  uri: z.string(),
  version: z.number(),
  kind: z.string(),
  files: z.number(),
  bytesStored: z.number(),
  unchanged: z.boolean(),
  warnings: z.array(z.string()),
});

export const Ingested = z.object({
  dryRun: z.boolean(),
  assets: z.array(
    z.object({
      uri: z.string(),
      version: z.number(),
      status: z.enum(['new', 'unchanged', 'duplicate']),
      kind: z.string(),
      source: z.string(),
      files: z.array(z.string()),
      keywords: z.array(z.string()),
      license: z.string().nullable(),
    }),
  ),
  skipped: z.array(z.object({ source: z.string(), reason: z.string(), files: z.number() })),
  failures: z.array(z.object({ source: z.string(), error: z.string() })),
  files: z.object({ total: z.number(), stored: z.number(), present: z.number(), skipped: z.number() }),
  bytesStored: z.number(),
  warnings: z.array(z.string()),
});

export type Session = z.infer<typeof Session>;
export type Share = z.infer<typeof Share>;
export type Repository = z.infer<typeof Repository>;
export type Hit = z.infer<typeof Hit>;
export type SearchQuery = z.infer<typeof SearchQuery>;
export type SearchResult = z.infer<typeof SearchResult>;
export type AssetDetails = z.infer<typeof AssetDetails>;
export type Subject = z.infer<typeof Subject>;
export type Relations = z.infer<typeof Relations>;
export type LogEntry = z.infer<typeof LogEntry>;
export type Ingested = z.infer<typeof Ingested>;
export type Published = z.infer<typeof Published>;
