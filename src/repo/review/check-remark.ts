// Whatever comes from a user, another clone or the disk passes through here. Only known fields come out.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Draft, REVIEW_LIMITS, type Remark, STATUSES, type Stroke } from './remark.ts';

type Fields<T> = { [Name in keyof T]?: unknown };

const MAX_NAME = 200;

const isRemarkId = (id: unknown): id is string => typeof id === 'string' && /^[0-9a-f]{16}$/.test(id);

const isName = (name: unknown): name is string =>
  typeof name === 'string' && name.trim() !== '' && name.length <= MAX_NAME && !/\p{Cc}/u.test(name);

function refuse(message: string): never {
  throw new SqError('usage', message);
}

export function checkDraft({ text: said, replyTo, frame, drawing, status, reviewers }: Fields<Draft>): Draft {
  const words = text.review;
  const draft: Draft = {};
  if (said !== undefined) {
    if (typeof said !== 'string') refuse(words.badField('text'));
    if (said.length > REVIEW_LIMITS.characters) throw new SqError('limit', words.tooLong(REVIEW_LIMITS.characters));
    if (said.trim() !== '') draft.text = said.replace(/\r\n?/g, '\n').trim();
  }
  if (replyTo !== undefined) draft.replyTo = isRemarkId(replyTo) ? replyTo : refuse(words.badField('replyTo'));
  if (frame !== undefined) {
    const isFrame = typeof frame === 'number' && Number.isInteger(frame) && frame >= 1 && frame <= REVIEW_LIMITS.frame;
    draft.frame = isFrame ? frame : refuse(words.badFrame(REVIEW_LIMITS.frame));
  }
  const strokes = drawing === undefined ? [] : checkDrawing(drawing);
  if (strokes.length > 0) draft.drawing = strokes;
  if (status !== undefined) {
    draft.status = STATUSES.find((known) => known === status) ?? refuse(words.badStatus(String(status), STATUSES));
  }
  if (reviewers !== undefined) {
    if (!Array.isArray(reviewers) || !reviewers.every(isName)) refuse(words.badField('reviewers'));
    if (reviewers.length > REVIEW_LIMITS.reviewers) refuse(words.tooManyReviewers(REVIEW_LIMITS.reviewers));
    if (reviewers.length > 0 && draft.status !== 'in-review') refuse(words.reviewersNeedStatus);
    if (reviewers.length > 0) draft.reviewers = reviewers.map((name) => name.trim());
  }
  if (!draft.text && !draft.drawing && !draft.status) refuse(words.empty);
  return draft;
}

export function checkRemark(fields: Fields<Remark>): Remark {
  const { id, author, time, via, replaces, picture } = fields;
  const bad = (name: keyof Remark): never => refuse(text.review.badField(name));
  const isTime = typeof time === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]{8,12}Z$/.test(time) && Date.parse(time) >= 0;
  const isIdList = Array.isArray(replaces) && replaces.length <= REVIEW_LIMITS.remarks && replaces.every(isRemarkId);
  const isHash = typeof picture === 'string' && /^[0-9a-f]{64}$/.test(picture);
  return {
    id: isRemarkId(id) ? id : bad('id'),
    author: isName(author) ? author : bad('author'),
    time: isTime ? time : bad('time'),
    ...(via !== undefined && { via: isName(via) ? via : bad('via') }),
    ...checkDraft(fields),
    ...(replaces !== undefined && { replaces: isIdList ? replaces : bad('replaces') }),
    ...(picture !== undefined && { picture: isHash ? picture : bad('picture') }),
  };
}

function checkDrawing(drawing: unknown): Stroke[] {
  const isPoint = (point: unknown): point is [number, number] =>
    Array.isArray(point) && point.length === 2 && point.every((at) => typeof at === 'number' && at >= 0 && at <= 1);
  const isStroke = (stroke: Fields<Stroke> | null): stroke is Stroke =>
    typeof stroke?.color === 'string' &&
    /^#[0-9a-f]{6}$/i.test(stroke.color) &&
    Array.isArray(stroke.points) &&
    stroke.points.length > 0 &&
    stroke.points.every(isPoint);
  if (!Array.isArray(drawing) || !drawing.every(isStroke)) refuse(text.review.badDrawing);
  const { strokes, points } = REVIEW_LIMITS;
  if (drawing.length > strokes || drawing.reduce((sum, stroke) => sum + stroke.points.length, 0) > points) {
    throw new SqError('limit', text.review.drawingTooLarge(strokes, points));
  }
  const rounded = (at: number): number => Math.round(at * 10_000) / 10_000;
  return drawing.map(({ color, points }) => ({ color, points: points.map(([x, y]) => [rounded(x), rounded(y)]) }));
}
