import { memoizeWeakly } from '../../base/memoize.ts';

/** Text that is equal for lists of the very same objects, so that what instances share is converted only once. */
export class IdentityKeys {
  #count = 0;
  readonly #number = memoizeWeakly((_: object) => this.#count++);

  of(parts: readonly unknown[]): string {
    return parts.map((part) => (part instanceof Object ? `#${this.#number(part)}` : String(part))).join('\0');
  }
}
