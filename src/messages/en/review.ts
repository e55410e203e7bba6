import { counted, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri, version } = cli.options;

export const review = {
  comment: {
    help: {
      summary: 'Comment on a version, or answer a comment',
      usage: 'URI TEXT [--reply ID] [--frame N] [--drawing FILE]',
      options: {
        uri,
        version,
        message: 'The comment, in place of TEXT',
        reply: 'Answer the comment whose id starts like this; sq review shows the ids',
        frame: 'The frame of the preview that it is about, counted from 1',
        drawing: 'A JSON file of strokes to lay over the frame, or over the poster',
      },
      examples: ['sq comment crate@2 "The lid is too thin" --frame 7', 'sq comment crate@2 "On it" --reply 3fa9c1'],
    },
    added: (version: string, id: string) => `Commented on ${version} (${id})`,
  },
  review: {
    help: {
      summary: "Show a version's comments and status, or set its status",
      usage: '[URI] [--status STATUS] [--for NAME...] [-m TEXT]',
      options: {
        uri,
        version,
        status: 'Set the status',
        for: 'Put it in review, for these people',
        message: 'Say why',
      },
      examples: [
        'sq review crate',
        'sq review crate --for maria',
        'sq review crate@2 --status changes-asked -m "Thicker lid"',
        'sq review crate@3 --status approved',
      ],
    },
    noStatus: 'no status',
    via: (author: string, token: string) => `${author} (pushed by ${token})`,
    reviewers: (names: readonly string[]) => `for ${names.join(', ')}`,
    frame: (frame: number) => `frame ${frame}`,
    drawing: 'with a drawing',
  },
  inbox: {
    help: {
      summary: 'List the reviews and comments that wait for you, and what has changed',
      usage: '[--for NAME] [--limit N]',
      options: { for: "Somebody else's inbox", limit: 'How many changes to list (default: 20)' },
      examples: ['sq inbox', 'sq inbox --for maria'],
    },
    waiting: (user: string) => `Waiting for ${user}`,
    nothingWaits: (user: string) => `Nothing waits for ${user}.`,
    changes: 'What changed',
  },
  label: 'review',
  events: {
    'in-review': 'in review',
    'changes-asked': 'changes asked',
    approved: 'approved',
    comment: 'comment',
    published: 'published',
  },
  empty: 'A comment needs some text or a drawing.',
  badField: (name: string) => `The ${name} of this comment is malformed.`,
  badStatus: (status: string, known: readonly string[]) => `${quoted(status)} is not one of ${known.join(', ')}.`,
  badFrame: (most: number) => `A frame is a whole number from 1 to ${most}.`,
  badDrawing:
    'A drawing is a list of strokes, such as [{"color": "#ff3b30", "points": [[0.1, 0.2], [0.5, 0.2]]}], with numbers from 0 to 1.',
  frameUnknown: (frame: number, count: number) =>
    `There is no frame ${frame} to draw on: the preview has ${counted(count, 'frame', 'frames')}.`,
  tooLong: (most: number) => `A comment may have up to ${most} characters.`,
  drawingTooLarge: (strokes: number, points: number) =>
    `A drawing may have up to ${strokes} strokes, with ${points} points in all.`,
  tooMany: (version: string, most: number) => `${version} can hold no more than ${most} comments and statuses.`,
  tooManyReviewers: (most: number) => `Up to ${most} reviewers can be named.`,
  reviewersNeedStatus: 'Reviewers can be named only with the status in-review.',
  remarkUnknown: (id: string, version: string) =>
    `${version} has no comment ${quoted(id)}. sq review shows the comments with their ids.`,
  remarkAmbiguous: (id: string) => `Several comments start with ${quoted(id)}. Give more of the id.`,
  unreadable: (file: string, version: string) =>
    `${file} in the record of ${version} is damaged or from a newer sq, and is left out.`,
  pinNeedsApproval: (pin: string, uri: string, version: number) =>
    `${pin} may point only at an approved version. A reviewer approves with: sq review ${quoted(`${uri}@${version}`)} --status approved`,
  pinNeedsReview: (pin: string) =>
    `${pin} may point only at an approved version. Publish without it, and ask for a review.`,
  pinStays: (pin: string, version: number) => `${pin} still points at version ${version}, which is no longer approved.`,
  peerTooOld: (location: string) => `${location} runs an older sq, so comments and statuses stay behind.`,
  approvalRefused: (version: string) =>
    `The approval of ${version} stays behind: only a token with the role admin can push one.`,
  requestRefused: (version: string) =>
    `The request to review ${version} stays behind: pushing one needs the role publish.`,
};
