import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** Something that a version will lack. */
export interface Problem {
  /** `foreign` is outside and of a type that is never gathered. `unreadable` is about `from` itself. */
  kind: 'missing' | 'outside' | 'foreign' | 'unreadable';
  from: string;
  written: string;
  reason?: string;
}

/** A scene that has lost its texture folder has thousands, and the first few tell the story. */
const MOST_LISTED = 50;

export function describeProblems(problems: readonly Problem[]): string[] {
  const listed = problems.slice(0, MOST_LISTED).map((problem) => text.references.problems[problem.kind](problem));
  return problems.length > MOST_LISTED
    ? [...listed, text.previews.moreWarnings(problems.length - MOST_LISTED)]
    : listed;
}

export function refuseProblems(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new SqError('not-found', text.references.strict(describeProblems(problems)));
}

/**
 * The problems and the renderer's warnings, with each thing said once. Of a missing or broken file the renderer says
 * more, namely what it does to the picture. That a file is only outside, and can be gathered, it does not know.
 */
export function mergeWarnings(problems: readonly Problem[], rendered: readonly string[]): string[] {
  const isAbout = (warning: string, { from, written, reason = '' }: Problem): boolean =>
    warning.includes(from) && warning.includes(written || reason);
  const knowsMore = ({ kind, reason }: Problem): boolean =>
    kind === 'missing' ? reason !== undefined : kind !== 'unreadable';
  const ours = problems.filter((problem) => knowsMore(problem) || !rendered.some((each) => isAbout(each, problem)));
  const repeats = new Set(ours.slice(0, MOST_LISTED).flatMap(rendererSentences));
  return [...describeProblems(ours), ...rendered.filter((warning) => !repeats.has(warning))];
}

function rendererSentences({ from, written }: Problem): string[] {
  return [
    text.images.missingTexture(written, from),
    text.models.missingLibrary(from, written),
    text.previews.missingLibrary(written, from),
    text.usd.missingLayer(written, from),
    text.materials.missingInclude(from, written),
  ];
}
