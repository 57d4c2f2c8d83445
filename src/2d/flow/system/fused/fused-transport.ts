import { ELEMENT } from '../../../../axis/fft/complex';
import type { Code, Int } from '../../../../wasm/code';
import { ScalarRow } from '../../../../bodies/scalars/scalar-row';
import type { Engine } from '../../../transforms/simd/engine';
import { ARGUMENT, BLOCK, type Layout } from '../../../transforms/simd/layout';
import type { Contraction, Expansion, Pipeline } from '../../../transforms/simd/pipeline';
import type { SimdTransform } from '../../../transforms/simd/simd-transform';
import type { Scalar } from '../../scalars/scalar';
import type { Transport } from '../../scalars/transport';
import type { NodeValues } from '../../state/node-values';
import { scalarSlot, slotBytes, slotIndex, slotsFrom, SlotValues } from './node-store';

/** Arguments: the diffusivity; how far into a block's slots the scalar's own begin; and 1, or 0 to leave the push out. */
const [KAPPA, SLOTS, PUSHES] = [8, 16, 24].map((offset) => ARGUMENT.parameters + offset);

/** T, `i kx T` and `i ky T` */
const GRADIENT: Expansion = {
  name: 'gradientColumns',
  count: 3,
  write({ kx, ky, source }) {
    const sides = source();
    const gradient = [
      [kx, kx.negated()],
      [ky, ky],
    ].map((k) =>
      sides.map(({ re, im }, side) => ({ re: im.times(k[side]).negated(), im: re.times(k[side]) })),
    );
    return [sides, ...gradient];
  },
};

/** `dT/dt = what was formed at the nodes - kappa k^2 T` */
const DIFFUSE: Contraction = {
  name: 'diffuseColumns',
  count: 1,
  write({ code, kx, ky, source }, [formed], scale) {
    const decay = code.loadBoth(KAPPA).times(kx.times(kx).plus(ky.times(ky)));
    return source().map(({ re, im }, side) => ({
      re: formed[side].re.times(scale).minusProduct(decay, re),
      im: formed[side].im.times(scale).minusProduct(decay, im),
    }));
  },
};

/** Among a scalar's slots, after its push, drag and drifts. */
const [VALUES, RUNS] = [4, 5];

/**
 * The slot of runs holds integers: whether the block has a table, and so needs T itself, and then where each run along y ends. Runs of plain
 * fluid, where the kernel reads no table, take turns with runs that have walls or a source.
 */
function runsOf(code: Code, layout: Layout, block: Int): Int {
  return block
    .times(layout.extraStride)
    .plus(layout.extra + slotBytes(layout.ny, RUNS))
    .plus(code.loadInt(SLOTS));
}

/** Replaces T by `push - drag T + (drift - u) . grad T`. With `keeps`, it leaves T in the scalar's slot of values. */
export function transportPipeline(keeps: boolean): Pipeline {
  function atNodes(code: Code, layout: Layout, block: Int, lines: Int): void {
    const slot = layout.ny * ELEMENT;
    const shared = slotsFrom(layout, block, lines);
    const own = shared.plus(code.loadInt(SLOTS));
    const runs = runsOf(code, layout, block);
    const pushes = code.loadBoth(PUSHES);
    const visit = (at: Int, hasTable: boolean): void => {
      const [value, alongX, alongY] = [0, 1, 2].map((field) => code.load(at, field * layout.lineStride));
      const [u, v] = [0, 1].map((axis) => code.load(at.plus(shared), axis * slot));
      if (keeps) code.store(at.plus(own), VALUES * slot, value);
      const carried = u.times(alongX).plusProduct(v, alongY);
      if (!hasTable) return code.store(at, 0, carried.negated());
      const [push, drag, driftX, driftY] = [0, 1, 2, 3].map((k) => code.load(at.plus(own), k * slot));
      const added = push
        .times(pushes)
        .minusProduct(drag, value)
        .plusProduct(driftX, alongX)
        .plusProduct(driftY, alongY);
      code.store(at, 0, added.minus(carried));
    };
    code.loop(lines, lines.plus(slot), 0, (start) => {
      for (const hasTable of [false, true]) {
        code.assign(runs, runs.plus(4));
        const end = lines.plus(code.loadInt(runs));
        code.loop(start, end, 16, (at) => visit(at, hasTable));
        code.assign(start, end);
      }
    });
  }
  const needs: Pipeline['needs'] = (code, layout, block, field) =>
    field === 0 && !keeps ? code.loadInt(runsOf(code, layout, block)) : undefined;
  return { name: 'transportRows', expansion: GRADIENT, needs, atNodes, contraction: DIFFUSE };
}

/** A scalar's equation in three passes over memory. */
export class FusedTransport implements Transport {
  private readonly row: ScalarRow;
  private readonly isUsed: Uint8Array;
  /** For each scalar, the engine that holds its table. */
  private readonly serials: number[];
  private readonly values: SlotValues[];

  constructor(
    private readonly scalars: readonly Scalar[],
    private readonly transform: SimdTransform,
    private readonly pipeline: Pipeline,
  ) {
    this.row = new ScalarRow(transform.modes.grid);
    this.isUsed = new Uint8Array(transform.modes.ny);
    this.values = scalars.map((_, index) => new SlotValues(scalarSlot(index) + VALUES));
    this.serials = scalars.map(() => 0);
  }

  tendency(scalar: Scalar, spectrum: Float64Array, out: Float64Array, meanwhile?: () => void): NodeValues {
    return this.run(scalar, spectrum, out, 1, meanwhile);
  }

  linearPart(scalar: Scalar, spectrum: Float64Array, out: Float64Array): void {
    this.run(scalar, spectrum, out, 0);
  }

  private run(
    scalar: Scalar,
    spectrum: Float64Array,
    out: Float64Array,
    pushes: number,
    meanwhile?: () => void,
  ): NodeValues {
    const engine = this.transform.engine();
    const index = this.scalars.indexOf(scalar);
    this.update(engine, index);
    engine.floats[KAPPA / 8] = scalar.diffusivity;
    engine.floats[PUSHES / 8] = pushes;
    engine.ints[SLOTS / 4] = scalarSlot(index) * engine.layout.ny * ELEMENT;
    for (let axis = 0; axis < 2; axis++) engine.setMean(axis, 0);
    engine.run(this.pipeline, spectrum, out, meanwhile);
    return this.values[index].attach(engine);
  }

  /** Rewrites the blocks that have changed. */
  private update(engine: Engine, index: number): void {
    const { changedRows } = this.scalars[index].walls.held;
    if (this.serials[index] !== engine.serial) changedRows.fill(1);
    this.serials[index] = engine.serial;
    for (let i = changedRows.indexOf(1); i >= 0; i = changedRows.indexOf(1, i)) {
      const first = i - (i % BLOCK);
      this.writeTable(engine, index, first);
      this.writeRuns(engine, index, first);
      changedRows.fill(0, first, first + BLOCK);
    }
  }

  /** It also marks the columns that hold anything. Spare rows repeat the last real one. */
  private writeTable({ floats, layout }: Engine, index: number, first: number): void {
    const { row, isUsed } = this;
    const { push, drag } = row;
    const { 0: driftX, 1: driftY } = row.drift;
    const slot = BLOCK * layout.ny;

    isUsed.fill(0);
    for (let i = first; i < first + BLOCK; i++) {
      if (i < layout.nx) this.scalars[index].row(i, row);
      for (let j = 0, at = slotIndex(layout, scalarSlot(index), i); j < row.length; j++, at += BLOCK) {
        floats[at] = push[j];
        floats[at + slot] = drag[j];
        floats[at + 2 * slot] = driftX[j];
        floats[at + 3 * slot] = driftY[j];

        if (push[j] !== 0 || drag[j] !== 0 || driftX[j] !== 0 || driftY[j] !== 0) isUsed[j] = 1;
      }
    }
  }

  private writeRuns({ ints, layout }: Engine, index: number, first: number): void {
    const { isUsed } = this;
    let at = 2 * slotIndex(layout, scalarSlot(index) + RUNS, first);

    ints[at++] = isUsed.includes(1) ? 1 : 0;
    for (let j = 0; j < layout.ny;) {
      for (let used = 0; used < 2; used++) {
        while (j < layout.ny && isUsed[j] === used) j++;
        ints[at++] = j * ELEMENT;
      }
    }
  }
}
