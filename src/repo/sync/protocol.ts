// What two repositories say to each other. Whatever comes from the other side is parsed with these schemas first.
import * as z from 'zod';
import { isPlainName, isStoredPath, staysInside } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

export const PROTOCOL = 1;

export const LIMITS = {
  /** One request or answer: enough for a manifest of a million files. */
  messageBytes: 400_000_000,
  /** The content that one call carries, and in how many pieces. */
  batchBytes: 8 << 20,
  batchPieces: 2000,
  batchRemarks: 100,
  /** What one call may copy from content that the receiver has. */
  copyBytes: 256 << 20,
  pictureBytes: 256_000_000,
  files: 1_000_000,
  /** Far enough below the nine digits of a version's name that nobody can use the numbers up. */
  version: 100_000_000,
};

const hex = (digits: number): z.ZodString => z.string().regex(new RegExp(`^[0-9a-f]{${digits}}$`));
const Count = z.int().min(0);
const Words = z.string().max(4096);
const InnerPath = Words.refine(staysInside);
const StoredPath = Words.refine(isStoredPath);
const AssetPath = InnerPath.refine((path) => !/(^|\/)\./.test(path));
const AssetIds = z.array(z.string().min(1).max(200)).min(1).max(1000);
const VersionId = hex(32);
const VersionNumber = z.int().min(0).max(LIMITS.version);
const Sha256 = hex(64);

const Numbers = z
  .record(VersionId, VersionNumber)
  .refine((numbers) => new Set(Object.values(numbers)).size === Object.keys(numbers).length);

const Value = z.string().nullable();
const Field = z.object({ value: Value, history: z.array(z.tuple([hex(16), Value])), lender: hex(16).optional() });
const Fields = z.record(Words.regex(/^[a-z]+:/), Field);
const Log = z.array(
  z.object({ time: z.string().regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/), user: Words, text: z.string() }),
);

/** `.metadata/sync.json`. docs/format.md describes it. */
export const State = z.object({
  format: z.int(),
  ids: AssetIds,
  numbers: Numbers,
  held: z.array(VersionId),
  fields: Fields,
});

/** As in records/lineage.ts. */
const Lineage = z.object({
  base: z.object({ version: VersionNumber, id: VersionId.optional() }).nullish(),
  seen: z.array(VersionId).optional(),
  workingCopy: z.boolean().optional(),
  copiedFrom: z.object({ uri: Words, version: VersionNumber }).optional(),
  received: z.boolean().optional(),
  pushedBy: Words.optional(),
});

/** `isYours` says that it is held under the name of whoever asks. */
export const SeenClaim = z.object({
  user: Words,
  host: Words,
  time: Words,
  note: z.string().optional(),
  isYours: z.boolean(),
});

/** What the version's asset is going to be labelled with once the edits have been merged too. */
const Labels = z.object({ notes: z.string(), keywords: z.array(Words), metadata: z.record(Words, z.string()) });

// Whatever is optional below is unknown to some older release, which neither sends nor reads it.
const Snapshot = State.omit({ format: true }).extend({
  path: AssetPath,
  highest: VersionNumber,
  /** The folder of each version that is there. It differs from `numbers` while a renumbering is unfinished. */
  versions: z.record(VersionId, VersionNumber),
  /** No renumbering is unfinished. */
  isSettled: z.boolean(),
  log: Log,
  /** False if the repository is read-only, and so will not remember having said this. */
  isRecorded: z.boolean(),
  /** The ids of each version's comments and statuses. A release that knows none leaves it out. */
  reviews: z.record(VersionId, z.array(hex(16))).optional(),
  lineages: z.record(VersionId, Lineage).optional(),
  claim: SeenClaim.nullish(),
  /** The repository takes no push that lacks its latest version. */
  refusesStale: z.boolean().optional(),
});

/** `at` is the place within the sender's asset to read it from. */
const Content = z.object({ path: StoredPath, size: Count, sha256: Sha256, at: InnerPath });

const Use = z.object({
  from: Words,
  written: Words,
  assetId: Words,
  uri: Words,
  version: VersionNumber,
  pin: Words.optional(),
  path: StoredPath.optional(),
  /** Which version is meant, whatever its number, and where its asset is if that is in the same repository. */
  versionId: VersionId.optional(),
  assetPath: AssetPath.optional(),
});

const MarkedAsset = z.object({ name: z.string(), tags: z.array(z.string()), description: z.string() });

/** A manifest without anything that names a place on the sender's machine. */
const Version = z.object({
  id: VersionId,
  kind: z.string().regex(/^[a-z-]{1,32}$/),
  author: Words,
  time: z.iso.datetime({ offset: true }),
  files: z.array(Content.extend({ executable: z.boolean(), carried: Count.optional() })).max(LIMITS.files),
  emptyFolders: z.array(StoredPath).max(LIMITS.files),
  references: z.array(Use),
  links: z.array(z.object({ from: Words, written: Words, path: StoredPath })).optional(),
  blends: z.array(z.object({ from: Words, assets: z.array(MarkedAsset) })).optional(),
});

const Picture = Content.extend({ path: Words.refine(isPlainName), size: Count.max(LIMITS.pictureBytes) });

/** Rendered pictures are the poster, the turntable, then the frames. In the user's own, `*` is the asset's name. */
const Previews = z
  .object({
    pictures: z.array(Picture).max(2000),
    rendered: z
      .object({
        status: z.enum(['rendered', 'card']),
        facts: z.record(Words, z.union([z.number(), z.string(), z.array(z.string())])),
        warnings: z.array(z.string()),
        look: Count.optional(),
        settings: z.record(Words, z.union([z.number(), z.string().max(300)])).optional(),
      })
      .optional(),
  })
  .refine(({ pictures, rendered }) => !rendered || pictures.length >= 2);

const Range = z.object({ at: InnerPath, offset: Count, length: Count });
const Piece = z.object({ sha256: Sha256, offset: Count, length: Count, from: Range.omit({ length: true }).optional() });
const Missing = z.object({ sha256: Sha256, received: Count, basis: InnerPath.optional() });
const Conflict = z.object({ field: Words, receiver: Value, sender: Value });
const Move = z.object({ from: VersionNumber, to: VersionNumber });
const Side = z.enum(['sender', 'receiver']);
const Bytes = z.instanceof(Uint8Array);
const About = z.object({ path: AssetPath });
const Placed = z.object({ id: VersionId, version: VersionNumber });

const total = (pieces: readonly { length: number }[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

/** Every operation can be repeated safely, so a transfer that was cut short is resumed by starting it again. */
export const OPERATIONS = {
  greet: {
    summary: "The repository's name, and the version of this protocol",
    scope: 'read',
    request: z.object({}),
    response: z.object({ protocol: z.int(), name: Words }),
  },
  list: {
    summary: 'The assets under a path, or with a name',
    scope: 'read',
    request: z.object({ path: AssetPath.or(z.literal('')), bare: z.boolean() }),
    response: z.object({ paths: z.array(AssetPath) }),
  },
  fingerprints: {
    summary: 'For each asset a hash, which is the same on both sides if nothing needs to travel',
    scope: 'read',
    request: z.object({ paths: z.array(AssetPath).max(LIMITS.batchPieces) }),
    response: z.object({ fingerprints: z.array(Sha256.nullable()), claims: z.array(SeenClaim.nullable()).optional() }),
  },
  describe: {
    summary: 'The asset with one of these ids, or else the one at this path',
    scope: 'read',
    request: z.object({ path: AssetPath.optional(), ids: AssetIds.optional() }),
    response: z.object({ asset: Snapshot.nullable(), wasDeleted: z.boolean() }),
  },
  version: {
    summary: "A version's files, or the first of them that lies outside the asset",
    scope: 'read',
    request: About.extend(Placed.shape),
    response: z.union([
      // `unstored` is in the version's folder only, and stays behind.
      z.object({ version: Version, unstored: z.array(Words).optional() }),
      z.object({ outside: Words }),
    ]),
  },
  previews: {
    summary: 'The pictures of versions',
    scope: 'read',
    request: About.extend({ versions: z.array(Placed).max(LIMITS.batchPieces) }),
    response: z.object({ previews: z.record(VersionId, Previews) }),
  },
  chunks: {
    summary: 'The hash and length of each content-defined chunk of a file',
    scope: 'read',
    request: About.extend({ at: InnerPath, bits: z.int().min(16).max(21) }),
    response: z.object({ chunks: z.array(z.tuple([hex(32), Count.min(1).max(LIMITS.batchBytes)])) }),
  },
  read: {
    summary: 'Ranges of stored content, one after another',
    scope: 'read',
    request: About.extend({ ranges: z.array(Range).max(LIMITS.batchPieces) }).refine(
      ({ ranges }) => total(ranges) <= LIMITS.batchBytes,
    ),
    response: z.object({ bytes: Bytes }),
  },
  remarks: {
    summary: 'Comments and statuses of a version',
    scope: 'read',
    request: About.extend({ id: VersionId, remarks: z.array(hex(16)).max(LIMITS.batchRemarks) }),
    response: z.object({ remarks: z.array(z.unknown()), warnings: z.array(z.string()) }),
  },
  review: {
    summary: 'Add comments and statuses to a version',
    scope: 'write',
    request: About.extend({ id: VersionId, remarks: z.array(z.unknown()).max(LIMITS.batchRemarks) }),
    response: z.object({ version: VersionNumber, added: z.array(hex(16)), warnings: z.array(z.string()) }),
  },
  reconcile: {
    summary: 'Agree on version numbers, renumbering as needed',
    scope: 'write',
    request: About.extend({
      ids: AssetIds,
      numbers: Numbers,
      highest: VersionNumber,
      yields: Side,
      user: Words,
      /** The sender has itself made sure that it supersedes nothing that it must not. */
      isCompared: z.boolean().optional(),
    }),
    response: z.object({ numbers: Numbers, moves: z.array(Move) }),
  },
  want: {
    summary: 'Which of this content is missing, and how much of it has arrived',
    scope: 'write',
    request: About.extend({ files: z.array(Content).max(LIMITS.files), arePictures: z.boolean() }),
    response: z.object({ missing: z.array(Missing) }),
  },
  write: {
    summary: 'Add pieces to content that is on its way: from the bytes sent, or from a stored file',
    scope: 'write',
    request: About.extend({ pieces: z.array(Piece).max(LIMITS.batchPieces), bytes: Bytes }).refine(
      ({ pieces, bytes }) =>
        total(pieces) <= LIMITS.copyBytes && total(pieces.filter(({ from }) => !from)) === bytes.length,
    ),
    response: z.object({}),
  },
  commit: {
    summary: 'Verify the content that has arrived, and make a version of it',
    scope: 'write',
    request: About.extend({
      ids: AssetIds,
      highest: VersionNumber,
      number: VersionNumber,
      version: Version,
      user: Words,
      lineage: Lineage.optional(),
      labels: Labels.optional(),
      /** Only if this is still the latest version. */
      after: VersionId.optional(),
    }),
    response: z.object({ version: VersionNumber, warnings: z.array(z.string()) }),
  },
  merge: {
    summary: 'Merge keywords, metadata, notes, pins, previews and the log',
    scope: 'write',
    request: About.extend({
      fields: Fields,
      previews: z.record(VersionId, Previews),
      log: Log,
      sender: z.object({ key: hex(16), isRecorded: z.boolean() }),
      prefer: Side.optional(),
    }),
    response: z.object({
      changed: z.array(Words),
      conflicts: z.array(Conflict),
      warnings: z.array(z.string()).optional(),
    }),
  },
  claim: {
    summary: 'Lock an asset against publishes and pushes by others, or unlock it',
    scope: 'write',
    request: About.extend({
      user: Words,
      host: Words,
      note: Words.optional(),
      release: z.boolean(),
      force: z.boolean(),
    }),
    response: z.object({ claim: SeenClaim.nullable(), heldBy: Words.nullable() }),
  },
} as const;

export type Operation = keyof typeof OPERATIONS;
export type Request<Name extends Operation> = z.infer<(typeof OPERATIONS)[Name]['request']>;
export type Response<Name extends Operation> = z.infer<(typeof OPERATIONS)[Name]['response']>;

/** A repository at either end of a transfer. */
export interface Peer {
  /** Its folder or URL. */
  location: string;
  /** Throws a `PeerFailure` if no further call can succeed. Any other failure concerns one asset. */
  call<Name extends Operation>(name: Name, request: Request<Name>): Promise<Response<Name>>;
}

/** The other side cannot be reached, or refuses us. */
export class PeerFailure extends SqError {}

export type State = z.infer<typeof State>;
export type Snapshot = z.infer<typeof Snapshot>;
export type Lineage = z.infer<typeof Lineage>;
export type Labels = z.infer<typeof Labels>;
export type SeenClaim = z.infer<typeof SeenClaim>;
export type Numbers = z.infer<typeof Numbers>;
export type Field = z.infer<typeof Field>;
export type Content = z.infer<typeof Content>;
export type Use = z.infer<typeof Use>;
export type Version = z.infer<typeof Version>;
export type Previews = z.infer<typeof Previews>;
export type Range = z.infer<typeof Range>;
export type Piece = z.infer<typeof Piece>;
export type Missing = z.infer<typeof Missing>;
export type Move = z.infer<typeof Move>;
export type Side = z.infer<typeof Side>;

/** Throws unless `message` is a well-formed request or response of this operation. */
export function checked<T>(name: Operation, part: 'request' | 'response', message: unknown): T {
  const parsed = OPERATIONS[name][part].safeParse(message);
  if (parsed.success) return parsed.data as T;
  throw new SqError('bad-file', text.sync.malformed([name, ...parsed.error.issues[0].path].join('.').slice(0, 200)));
}
