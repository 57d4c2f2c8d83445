import { ScalarRow } from '../../bodies/scalar-walls';
import { ELEMENT } from '../../fourier/simd/complex';
import type { Engine } from '../../fourier/simd/engine';
import { ARGUMENT, BLOCK, type Layout } from '../../fourier/simd/layout';
import type { Contraction, Expansion, Pipeline } from '../../fourier/simd/pipeline';
import type { SimdTransform } from '../../fourier/simd/simd-transform';
import type { Code, Int } from '../../wasm/code';
import type { NodeValues } from '../node-values';
import type { Scalar } from '../scalar';
import type { Transport } from '../transport';
import { scalarSlot, slotIndex, slotsFrom, SlotValues } from './node-store';

/** Arguments: the diffusivity, and how far into a block's slots the scalar's own begin. */
const [KAPPA, SLOTS] = [ARGUMENT.parameters + 8, ARGUMENT.parameters + 16];

/** T, `i kx T` and `i ky T` */
const GRADIENT: Expansion = {
  name: 'gradientColumns',
  count: 3,
  write({ kx, ky, source }) {
    const sides = source();
    const slopes = [
      [kx, kx.negated()],
      [ky, ky],
    ].map((k) =>
      sides.map(({ re, im }, side) => ({ re: im.times(k[side]).negated(), im: re.times(k[side]) })),
    );
    return [sides, ...slopes];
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

/** Replaces T by `push - drag T + (drift - u) . grad T`. With `keeps`, it leaves T in the scalar's last slot. */
export function transportPipeline(keeps: boolean): Pipeline {
  function atNodes(code: Code, layout: Layout, block: Int, lines: Int): void {
    const slot = layout.ny * ELEMENT;
    const shared = slotsFrom(layout, block, lines);
    const own = shared.plus(code.loadInt(SLOTS));
    code.loop(lines, lines.plus(slot), 16, (at) => {
      const [value, ...gradient] = [0, 1, 2].map((field) => code.load(at, field * layout.lineStride));
      const [push, drag, ...drift] = [0, 1, 2, 3].map((k) => code.load(at.plus(own), k * slot));
      const carried = drift.map((each, axis) => each.minus(code.load(at.plus(shared), axis * slot)));
      if (keeps) code.store(at.plus(own), 4 * slot, value);
      code.store(
        at,
        0,
        push
          .minusProduct(drag, value)
          .plusProduct(carried[0], gradient[0])
          .plusProduct(carried[1], gradient[1]),
      );
    });
  }
  return { name: 'transportRows', expansion: GRADIENT, atNodes, contraction: DIFFUSE };
}

/** A scalar's equation in three passes over memory. */
export class FusedTransport implements Transport {
  private readonly row: ScalarRow;
  /** For each scalar, the engine that holds its table. */
  private readonly serials: number[];
  private readonly values: SlotValues[];

  constructor(
    private readonly scalars: readonly Scalar[],
    private readonly transform: SimdTransform,
    private readonly pipeline: Pipeline,
  ) {
    this.row = new ScalarRow(transform.modes.ny);
    this.values = scalars.map((_, index) => new SlotValues(scalarSlot(index) + 4));
    this.serials = scalars.map(() => 0);
  }

  slope(scalar: Scalar, spectrum: Float64Array, out: Float64Array): NodeValues {
    const engine = this.transform.engine();
    const index = this.scalars.indexOf(scalar);
    this.update(engine, index);
    engine.floats[KAPPA / 8] = scalar.diffusivity;
    engine.ints[SLOTS / 4] = scalarSlot(index) * engine.layout.ny * ELEMENT;
    for (let axis = 0; axis < 2; axis++) engine.setMean(axis, 0);
    engine.run(this.pipeline, spectrum, out);
    return this.values[index].attach(engine);
  }

  /** Rewrites the rows that have changed. Spare rows in the last block repeat the last real one. */
  private update({ floats, layout, serial }: Engine, index: number): void {
    const { row } = this;
    const scalar = this.scalars[index];
    const { changedRows } = scalar.walls.held;
    if (this.serials[index] !== serial) changedRows.fill(1);
    this.serials[index] = serial;
    const slot = BLOCK * layout.ny;
    for (let i = changedRows.indexOf(1); i >= 0; i = changedRows.indexOf(1, i)) {
      scalar.row(i, row);
      for (let copy = i; copy < (i === layout.nx - 1 ? BLOCK * layout.blocks : i + 1); copy++) {
        for (let j = 0, at = slotIndex(layout, scalarSlot(index), copy); j < row.length; j++, at += BLOCK) {
          floats[at] = row.push[j];
          floats[at + slot] = row.drag[j];
          floats[at + 2 * slot] = row.driftX[j];
          floats[at + 3 * slot] = row.driftY[j];
        }
      }
      changedRows[i] = 0;
    }
  }
}
