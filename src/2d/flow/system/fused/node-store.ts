import { ELEMENT } from '../../../../axis/fft/complex';
import type { Code, Int } from '../../../../wasm/code';
import type { Engine } from '../../../transforms/simd/engine';
import { BLOCK, type Layout } from '../../../transforms/simd/layout';
import type { NodeValues } from '../../state/node-values';
import { bytesPerBlock } from './spans';

// Scalars and free bodies need whole fields at the nodes. Those follow the penalty in each block's memory, in slots.

/** The velocity takes the first two slots. Each scalar then has its push, drag and two drifts, its own values, and its runs. */
export const scalarSlot = (index: number): number => 2 + 6 * index;

export function slotBytes(ny: number, slots: number): number {
  return bytesPerBlock(ny) + slots * ny * ELEMENT;
}

/** Where a block's slots are, relative to the same node of the first line. */
export function slotsFrom(layout: Layout, block: Int, lines: Int): Int {
  return block
    .times(layout.extraStride)
    .plus(layout.extra + bytesPerBlock(layout.ny))
    .minus(lines);
}

/** Writes a loop that copies the first lines into the first slots. */
export function storeLines(code: Code, layout: Layout, block: Int, lines: Int, count: number): void {
  const slots = slotsFrom(layout, block, lines);
  code.loop(lines, lines.plus(layout.ny * ELEMENT), 16, (at) => {
    for (let field = 0; field < count; field++)
      code.store(at.plus(slots), field * layout.ny * ELEMENT, code.load(at, field * layout.lineStride));
  });
}

/** Where a slot holds node (i, 0), in floats. The row's values are `BLOCK` apart. */
export function slotIndex({ extra, extraStride, ny }: Layout, slot: number, i: number): number {
  return (extra + (i >> 2) * extraStride + slotBytes(ny, slot)) / 8 + (i & 3);
}

/** The memory that slots are being read from. It is let go after each tendency, or it would outlive its arena. */
let memory: Float64Array | undefined;

export function detachSlots(): void {
  memory = undefined;
}

/** One slot of the engine that is running. */
export class SlotValues implements NodeValues {
  readonly stride = BLOCK;
  private layout!: Layout;

  constructor(private readonly slot: number) {}

  get data(): Float64Array {
    return memory as Float64Array;
  }

  attach({ floats, layout }: Engine): this {
    memory = floats;
    this.layout = layout;
    return this;
  }

  rowStart(i: number): number {
    return slotIndex(this.layout, this.slot, i);
  }
}
