import type { Stage, StageName } from './stage.ts';

/** Each stage is loaded only when it is used: most bring a parser of their own. */
export const STAGES: Partial<Record<StageName, () => Promise<Stage>>> = {
  flipbook: async () => (await import('./flipbook.ts')).flipbookStage,
  source: async () => (await import('./source.ts')).sourceStage,
  card: async () => (await import('./card.ts')).cardStage,
};
