import type { Stage, StageName } from './stage.ts';

/** Each stage is loaded only when it is used: most bring a parser of their own. */
export const STAGES: Partial<Record<StageName, () => Promise<Stage>>> = {
  card: async () => (await import('./card.ts')).cardStage,
};
