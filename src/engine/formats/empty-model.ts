import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';

/** The file is sound, but has no surfaces or points: a USD layer of materials, say, or an FBX of an animation. */
export class EmptyModelError extends SqError {
  constructor(path: string) {
    super('bad-file', text.models.nothingToShow(path));
  }
}
