// The rules that read the files: budgets, and missing references.
import type { Measurements } from '../../engine/types.ts';
import { text } from '../../messages/text.ts';
import { readManifest } from '../../repo/records/manifest.ts';
import { unlessRefused } from '../../repo/referenced-assets.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { FileIndex } from '../references/file-index.ts';
import type { Problem } from '../references/problems.ts';
import { readMentions } from '../references/read-mentions.ts';
import { type Candidate, filesOf } from './candidate.ts';
import { failing } from './check-labels.ts';
import { measureCandidate } from './measure-candidate.ts';
import type { RuleBook } from './rule-book.ts';
import type { RuleFailure } from './rule-error.ts';

/** As textures are counted: one of 1024x1024 is 1, and one of 4096x4096 is 16. */
const MEGAPIXEL = 2 ** 20;

export async function checkContent(
  workspace: Workspace,
  book: RuleBook,
  candidate: Candidate,
  signal?: AbortSignal,
): Promise<RuleFailure[]> {
  const wanted = {
    triangles: book.max_triangles !== undefined,
    textures: (book.max_texture_size ?? book.max_texture_megapixels) !== undefined,
  };
  const measured = await measureCandidate(workspace, candidate, wanted, signal);
  const problems = book.no_missing_references
    ? [...(candidate.trace?.problems ?? []), ...(await keptProblems(workspace, candidate, signal))]
    : [];
  return [
    ...overBudget(book, measured),
    ...failing(
      'no_missing_references',
      problems.map((problem) => text.references.problems[problem.kind](problem)),
    ),
    ...measured.unreadable.flatMap(({ needed, reason }) =>
      failing(ruleFor(book, needed), [text.automation.rules.notMeasured(reason)]),
    ),
  ];
}

function ruleFor(book: RuleBook, needed: Measurements['unreadable'][number]['needed']): keyof RuleBook {
  const textures = book.max_texture_size === undefined ? 'max_texture_megapixels' : 'max_texture_size';
  return needed === 'triangles' ? 'max_triangles' : textures;
}

function overBudget(book: RuleBook, { models, textures }: Measurements): RuleFailure[] {
  const words = text.automation.rules;
  const {
    max_triangles: mostTriangles = Number.POSITIVE_INFINITY,
    max_texture_size: longestSide = Number.POSITIVE_INFINITY,
    max_texture_megapixels: mostMegapixels = Number.POSITIVE_INFINITY,
  } = book;
  const heavy = models.filter(({ triangles }) => triangles > mostTriangles);
  const large = textures.filter(({ width, height }) => Math.max(width, height) > longestSide);
  const pixels = textures.reduce((sum, { width, height }) => sum + width * height, 0);
  const megapixels = Math.ceil((pixels / MEGAPIXEL) * 10) / 10;
  return [
    ...failing(
      'max_triangles',
      heavy.map(({ path, triangles }) => words.tooManyTriangles(path, triangles, mostTriangles)),
    ),
    ...failing(
      'max_texture_size',
      large.map(({ name, width, height }) => words.textureTooLarge(name, width, height, longestSide)),
    ),
    ...failing(
      'max_texture_megapixels',
      megapixels > mostMegapixels ? [words.tooManyPixels(megapixels, mostMegapixels)] : [],
    ),
  ];
}

/** Kept files may be older than the rule. What they name must be in the new version, or recorded as a reference. */
async function keptProblems(workspace: Workspace, candidate: Candidate, signal?: AbortSignal): Promise<Problem[]> {
  const { asset, kept } = candidate;
  if (kept.files.length === 0) return [];
  const { references = [], links = [] } = kept.recorded ?? readManifest(asset, kept.version) ?? {};
  const recorded = new Set([...references, ...links].map(({ from, written }) => `${from}\0${written}`));
  const index = new FileIndex(filesOf(candidate));
  const problems: Problem[] = [];
  for (const file of kept.files) {
    const from = file.path;
    const isFound = (written?: string): boolean =>
      written !== undefined && (recorded.has(`${from}\0${written}`) || index.near(written, from).length > 0);
    const mentions = await unlessRefused(() => readMentions(workspace, file, signal));
    if (!mentions) problems.push({ kind: 'unreadable', from, written: '', reason: text.references.damaged });
    for (const { written, literal } of mentions ?? []) {
      if (!isFound(written) && !isFound(literal)) problems.push({ kind: 'missing', from, written });
    }
  }
  return problems;
}
