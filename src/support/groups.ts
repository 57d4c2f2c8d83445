import { remembered } from './remembered';

/** Whole numbers that are joined into groups (union-find, with paths halved as they are walked). */
export class Groups {
  private readonly parents = new Map<number, number>();

  /** The same number for all of a group. */
  root(item: number): number {
    const { parents } = this;
    for (let parent = parents.get(item); parent !== undefined; parent = parents.get(item)) {
      parents.set(item, parents.get(parent) ?? parent);
      item = parent;
    }
    return item;
  }

  join(a: number, b: number): void {
    if (this.root(a) !== this.root(b)) this.parents.set(this.root(a), this.root(b));
  }

  /** Sorts things by the groups of their numbers. */
  sort<T>(things: readonly T[], numberOf: (thing: T, index: number) => number): T[][] {
    const sorted = new Map<number, T[]>();
    things.forEach((thing, k) =>
      remembered(sorted, this.root(numberOf(thing, k)), (): T[] => []).push(thing),
    );
    return [...sorted.values()];
  }
}
