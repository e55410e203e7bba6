// What people say about a version. The browser UI and the library's types read this too, so it imports nothing.

/** Of two that were set without knowing of each other, the later in this list holds. */
export const STATUSES = ['in-review', 'approved', 'changes-asked'] as const;

export type Status = (typeof STATUSES)[number];

export const REVIEW_LIMITS = {
  characters: 10_000,
  strokes: 200,
  /** In all the strokes of one drawing. */
  points: 5_000,
  frame: 10_000_000,
  reviewers: 20,
  /** On one version. */
  remarks: 5_000,
  fileBytes: 500_000,
};

/** A line over the picture. Each point is `[x, y]`, from 0 to 1, from the top left. */
export interface Stroke {
  /** `#rrggbb`. */
  color: string;
  points: [number, number][];
}

/** A comment, a change of status, or both. */
export interface Draft {
  text?: string;
  /** The id of the remark that this answers. */
  replyTo?: string;
  /** One of the preview's frames, counted from 1. A drawing without it is on the poster. */
  frame?: number;
  drawing?: Stroke[];
  status?: Status;
  /** With `in-review`: whose verdict is wanted. */
  reviewers?: string[];
}

/** Once stored, a remark never changes. So two clones merge by giving each other those that they lack. */
export interface Remark extends Draft {
  id: string;
  author: string;
  /** ISO 8601. */
  time: string;
  /** The token that pushed it to a server, if that is not named after the author. */
  via?: string;
  /** With `status`: the ids of the statuses that held when it was set. */
  replaces?: string[];
  /** With `drawing`: the SHA-256 of the picture that it was made on. */
  picture?: string;
}

export interface Post extends Remark {
  /** The picture is no longer the one that the drawing was made on. */
  isRedrawn?: boolean;
}

export interface Thread extends Post {
  replies: Post[];
}

export interface Review {
  uri: string;
  version: number;
  status: Status | null;
  /** Oldest first. */
  threads: Thread[];
  warnings: string[];
}

export interface Posted {
  uri: string;
  version: number;
  remark: Remark;
  /** The version's, afterwards. */
  status: Status | null;
  warnings: string[];
}

/** One line of an inbox. */
export interface InboxItem {
  uri: string;
  version: number;
  what: Status | 'comment' | 'published';
  author: string | null;
  time: string;
  /** The start of the comment, or of the version's notes. */
  text: string;
  poster: string | null;
}

export interface Inbox {
  user: string;
  /** What the user is expected to act on, the oldest first. */
  waiting: InboxItem[];
  /** The newest first. */
  changes: InboxItem[];
}
