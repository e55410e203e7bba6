import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';

/** Guards a walk down a file's hierarchy against cycles, depth, and nodes that multiply by instancing each other. */
export class Descent {
  readonly #ancestors = new Set<object>();
  #visits = 0;

  constructor(private readonly path: string) {}

  into(node: object, name: string, visitChildren: () => void): void {
    if (this.#ancestors.has(node)) throw new SqError('bad-file', text.models.cycle(this.path, name));
    checkLimit('nesting', this.#ancestors.add(node).size, this.path);
    checkLimit('instances', ++this.#visits, this.path);
    visitChildren();
    this.#ancestors.delete(node);
  }
}
