/** What a preview does not show, by Blender's own name for it, and the objects or materials that have it. */
export class Omissions {
  readonly #owners = new Map<string, Set<string>>();

  get isEmpty(): boolean {
    return this.#owners.size === 0;
  }

  add(feature: string, owner: string): void {
    this.#owners.set(feature, (this.#owners.get(feature) ?? new Set<string>()).add(owner));
  }

  addAll(others: Omissions): void {
    for (const [feature, owners] of others.list()) for (const owner of owners) this.add(feature, owner);
  }

  list(): [feature: string, owners: string[]][] {
    return [...this.#owners].map(([feature, owners]) => [feature, [...owners]]);
  }
}

/** `SimpleDeform` as `Simple Deform`. */
export const inWords = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1 $2');
