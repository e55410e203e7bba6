import { getOrInsert } from '../../base/memoize.ts';

/** Text that is equal for lists of the very same objects, so that what instances share is converted only once. */
export class IdentityKeys {
  readonly #numbers = new WeakMap<object, number>();
  #count = 0;

  of(parts: readonly unknown[]): string {
    return parts.map((part) => (part instanceof Object ? `#${this.#number(part)}` : String(part))).join('\0');
  }

  #number(part: object): number {
    return getOrInsert(this.#numbers, part, () => this.#count++);
  }
}
