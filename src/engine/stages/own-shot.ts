import { renderShot } from '../render-shot.ts';
import type { Shot } from '../shot.ts';
import type { StageContext } from './stage.ts';

/** Renders a scene that we built. The up axis setting is for users' models, and must not tip ours over. */
export function renderOwnShot(shot: Shot, { settings, sink }: StageContext): Promise<void> {
  return renderShot(shot, { ...settings, up: 'auto' }, sink);
}
