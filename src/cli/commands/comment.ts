import { postRemark } from '../../checkin/review/post-remark.ts';
import { fileSize, readText } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { locateVersion } from '../../repo/locate.ts';
import { REVIEW_LIMITS, type Stroke } from '../../repo/review/remark.ts';
import { defineCommand } from '../command.ts';
import { shortId } from '../output/review.ts';
import { required, URI, VERSION } from '../shared/options.ts';

export default defineCommand({
  options: {
    uri: URI,
    version: VERSION,
    message: { type: 'value', short: 'm', placeholder: 'TEXT' },
    reply: { type: 'value', placeholder: 'ID' },
    frame: { type: 'number', placeholder: 'N' },
    drawing: { type: 'value', placeholder: 'FILE' },
  },
  words: 2,
  help: () => text.review.comment.help,
  async run(args, session) {
    const words = [...args.words];
    const uri = args.uri ?? words.shift();
    const message = args.message ?? words.shift();
    if (words.length > 0) throw new SqError('usage', text.cli.surplusWord(words[0]));
    const drawing = args.drawing === undefined ? undefined : readDrawing(args.drawing);
    const draft = {
      text: drawing ? message : required(message, 'TEXT'),
      replyTo: args.reply,
      frame: args.frame,
      drawing,
    };
    const target = await locateVersion(session.workspace, uri, args.version);
    const posted = await postRemark(session.workspace, target, draft, session);
    const line = text.review.comment.added(`${posted.uri}@${posted.version}`, shortId(posted.remark));
    return { json: posted, lines: () => [line], warnings: posted.warnings };
  },
});

/** Its strokes are checked when it is stored. */
function readDrawing(file: string): Stroke[] {
  const { fileBytes, strokes, points } = REVIEW_LIMITS;
  if (fileSize(file) > fileBytes) throw new SqError('limit', text.review.drawingTooLarge(strokes, points));
  const content = readText(file);
  try {
    return JSON.parse(content);
  } catch {
    throw new SqError('bad-file', `${file}: ${text.review.badDrawing}`);
  }
}
