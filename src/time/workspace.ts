import ndarray from 'ndarray';
import { type Field, sizeOf } from '../support/field';
import { createStore } from '../wasm/simd-vectors';
import { plainStore, type VectorStore } from '../wasm/vectors';
import type { Workspace } from './equation';

/** How many fields every workspace lends. */
export const WORKSPACE_FIELDS = 6;

/** Lends a store of vectors. Loans may nest. */
export interface Lender {
  borrow(): VectorStore;
  release(): void;
  /** The store of the innermost loan. */
  current(): VectorStore;
}

/** A store of vectors, seen as fields. */
export class StoreWorkspace implements Workspace {
  private readonly fields = new WeakMap<VectorStore, readonly Field[]>();
  /** A list for each number of terms, so that combining allocates none. */
  private readonly lists = [0, 1, 2, 3, 4].map((count) => Array<Float64Array>(count).fill(NONE));

  constructor(
    readonly lender: Lender,
    readonly shape: readonly number[],
  ) {}

  borrow(): readonly Field[] {
    const store = this.lender.borrow();
    if (!this.fields.has(store)) this.fields.set(store, this.wrap(store));
    return this.fields.get(store) as readonly Field[];
  }

  release(): void {
    this.lender.release();
  }

  combine(out: Field, base: Field, weights: Float64Array, terms: readonly Field[]): boolean {
    if (terms.length < 1 || terms.length > 4)
      throw new RangeError(`Workspace: combine takes one to four terms, but got ${terms.length}.`);
    const store = this.lender.current();
    const list = this.lists[terms.length];
    for (let k = 0; k < terms.length; k++) list[k] = dataOf(store, terms[k]);
    const finite = store.math.combine(dataOf(store, out), dataOf(store, base), weights, list);
    // The vectors are only borrowed; holding on to them would keep their memory alive.
    list.fill(NONE);
    return finite;
  }

  private wrap({ vectors }: VectorStore): Field[] {
    return vectors.map((vector) => ndarray(vector, [...this.shape]));
  }
}

export const NONE = /* @__PURE__ */ new Float64Array(0);

function dataOf({ vectors }: VectorStore, { data }: Field): Float64Array {
  if (!vectors.includes(data))
    throw new TypeError('Workspace: combine takes only the fields that borrow returned.');
  return data;
}

/** The memory that a stepper works in when the equation brings none. */
export function ownWorkspace(shape: readonly number[]): StoreWorkspace {
  const store = createStore(WORKSPACE_FIELDS, sizeOf(shape));
  return new StoreWorkspace({ borrow: () => store, release: () => {}, current: () => store }, [...shape]);
}

const FOREIGN = /* @__PURE__ */ plainStore([]);

/** The arithmetic that suits a workspace's fields while they are borrowed. A user's own gets plain loops. */
export function storeOf(workspace: Workspace): VectorStore {
  return workspace instanceof StoreWorkspace ? workspace.lender.current() : FOREIGN;
}
