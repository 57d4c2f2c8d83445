import type { Freedom } from '../../../bodies/freedom';
import type { Placement } from '../../../bodies/placement';
import { createPose } from '../../../bodies/pose';
import type { Part } from '../../../flow/state';
import { brief } from '../../../support/checks';
import { dense, type Dense, factorize } from '../../../support/dense';
import { crossAlong } from '../../../support/vector';
import type { NodeValues } from '../state/node-values';
import { ANGLE, RATE } from './freedoms';

const { max, sqrt } = Math;

const AT_REST: NodeValues = { data: new Float64Array(1), stride: 0, rowStart: () => 0 };

/**
 * A rigid body that moves under the fluid. Stepping `(M - V) dU/dt = F` directly is stiff near density 1 and unstable
 * below it. So the state holds the pose and the excess momentum P, and the velocity follows from them and the flow:
 *
 * `U = ubar + (P - D ubar) / (G + max(D, 0))`, and `dP/dt = D g + integral(chi (u - U)) / eta + other forces`.
 *
 * Here `D = (density - 1) V`, `G = integral(chi)`, and ubar is the rigid motion that fits u best under chi. All of them have
 * three components, the last for turning. The momentum of the box plus P is kept exactly.
 */
export class FreeBody {
  readonly part: Part;
  /** Where its part lies in a state: the offset and angle, then P. */
  offset = 0;
  readonly freedom: Freedom;
  readonly pose = createPose(2);
  /** All that acts on it but gravity, springs and dampers. */
  readonly force = new Float64Array(RATE);
  /** What resists a sudden force: the diagonal of `G + max(D, 0)`. */
  readonly inertia = new Float64Array(RATE);
  private readonly gram = dense(RATE, RATE, () => 0);
  private readonly factor = dense(RATE, RATE, () => 0);
  private readonly moments = new Float64Array(RATE);
  private readonly fitted = new Float64Array(RATE);
  private readonly speeds = new Float64Array(RATE);
  private readonly modes = new Float64Array(RATE);

  constructor(
    readonly placement: Placement,
    index: number,
  ) {
    const { freedom, mask, grid } = placement.body;
    const { volume, density } = (this.freedom = freedom as Freedom);
    const area = grid.boxVolume;
    const mass = (k: number): number => max(density, 1) * volume[k % RATE];
    // A displacement counts as the speed that covers it in a viscous time.
    const weights = (k: number): number =>
      (k < RATE ? mass(k) * (mask.nu / volume[0]) ** 2 : 1 / mass(k)) / area;
    this.part = {
      name: `free body ${index}`,
      length: 2 * RATE,
      weights: (out) => out.forEach((_, k) => (out[k] = weights(k))),
    };
    this.checkDensity();
  }

  /** Finds the body's velocity, once it has been placed. */
  settle(state: Float64Array, velocity: readonly NodeValues[]): void {
    const { pose, moments, fitted, speeds, offset } = this;
    const { excess } = this.freedom;
    this.measure(velocity);
    const isLight = excess[0] < 0;
    if (isLight) {
      fitted.set(moments);
      this.solve(fitted);
    }
    for (let k = 0; k < RATE; k++)
      speeds[k] = moments[k] + state[offset + RATE + k] - (isLight ? excess[k] * fitted[k] : 0);
    this.solve(speeds);
    pose.set(speeds, RATE);
  }

  /**
   * Finds the penalty's force, if no other mask meets its own. That is `(moments - G U) / eta`, so it needs no further
   * pass over the nodes.
   */
  feelAlone(): void {
    const { force, gram, moments, pose } = this;
    for (let a = 0; a < RATE; a++) {
      force[a] = moments[a];
      for (let b = 0; b < RATE; b++) force[a] -= (b < a ? gram[a][b] : gram[b][a]) * pose[RATE + b];
      force[a] /= this.placement.body.mask.eta;
    }
  }

  writeTendency(state: Float64Array, tendency: Float64Array): void {
    const { pose, force, offset } = this;
    const { weight, stiffness, damping, isFree } = this.freedom;
    for (let k = 0; k < RATE; k++) {
      tendency[offset + k] = pose[RATE + k];
      tendency[offset + RATE + k] = isFree[k]
        ? weight[k] + force[k] - stiffness[k] * state[offset + k] - damping[k] * pose[RATE + k]
        : 0;
    }
  }

  /** The fastest decay by its dampers, and the fastest oscillation on its springs. */
  rate(kind: 'damping' | 'stiffness'): number {
    let most = 0;
    for (let k = 0; k < RATE; k++) most = max(most, this.freedom[kind][k] / this.inertia[k]);
    return kind === 'damping' ? most : sqrt(most);
  }

  /** G, and the moments of u under the mask. */
  private measure(velocity: readonly NodeValues[]): void {
    const { gram, moments } = this;
    const { rowStart, hasThinParts, period } = this.placement.coverage;
    moments.fill(0);
    for (let k = 0; k < RATE; k++) gram[k].fill(0);
    for (let i = 0; i < rowStart.length - 1; i++) {
      if (rowStart[i] === rowStart[i + 1]) continue;
      if (!period.isFolded) this.measureRow(i, velocity[0], velocity[1]);
      if (hasThinParts || period.isFolded) this.measureEach(i, velocity);
    }
  }

  /** The usual case, in which a row has one lever arm along x. */
  private measureRow(i: number, u: NodeValues, v: NodeValues): void {
    const { placement, gram, moments } = this;
    const { rowStart, nodes, chi, grid } = placement.coverage;
    const { 0: xs, 1: ys } = placement.coverage.period.nodes;
    const { widths } = grid.axes[1];
    const { data: us, stride } = u;
    const { data: vs } = v;
    const uStart = u.rowStart(i);
    const vStart = v.rowStart(i);
    const width = grid.axes[0].widths[i];
    const rx = xs[i] - placement.center(0);
    const py = placement.center(1);
    // The integrals along the row of chi times 1, ry, ry^2, u, v and ry u.
    let sum = 0,
      sumR = 0,
      sumRR = 0,
      sumU = 0,
      sumV = 0,
      sumRU = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = nodes[k] - i * ys.length;
      const ry = ys[j] - py;
      const weight = width * widths[j] * chi[k];
      sum += weight;
      sumR += weight * ry;
      sumRR += weight * ry * ry;
      sumU += weight * us[uStart + stride * j];
      sumV += weight * vs[vStart + stride * j];
      sumRU += weight * ry * us[uStart + stride * j];
    }
    moments[0] += sumU;
    moments[1] += sumV;
    moments[ANGLE] += rx * sumV - sumRU;
    gram[0][0] += sum;
    gram[1][1] += sum;
    gram[ANGLE][0] -= sumR;
    gram[ANGLE][1] += rx * sum;
    gram[ANGLE][ANGLE] += rx * rx * sum + sumRR;
  }

  /** What `measureRow` leaves: the drag across thin parts, and all of a body that is longer than the box. */
  private measureEach(i: number, velocity: readonly NodeValues[]): void {
    const { rowStart, chi, across, normals, hasThinParts, period } = this.placement.coverage;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      for (let axis = 0; period.isFolded && axis < 2; axis++)
        this.measureAlong(k, chi[k], 1 - axis, axis, velocity);
      if (hasThinParts && across[k] > 0)
        this.measureAlong(k, across[k] - max(chi[k], 0), normals[0][k], normals[1][k], velocity);
    }
  }

  /** A drag on the velocity along one direction, of which each of the body's three motions gives a part. */
  private measureAlong(
    k: number,
    drag: number,
    nx: number,
    ny: number,
    { 0: u, 1: v }: readonly NodeValues[],
  ): void {
    const { placement, gram, moments, modes } = this;
    const { coverage } = placement;
    const i = coverage.row(k);
    const j = coverage.column(k);
    modes[0] = nx;
    modes[1] = ny;
    modes[ANGLE] = crossAlong(2, placement.armAt(k), modes);
    const weight = coverage.volume(k) * drag;
    const speed = nx * u.data[u.rowStart(i) + u.stride * j] + ny * v.data[v.rowStart(i) + v.stride * j];
    for (let a = 0; a < RATE; a++) {
      moments[a] += weight * modes[a] * speed;
      for (let b = 0; b <= a; b++) gram[a][b] += weight * modes[a] * modes[b];
    }
  }

  /** Divides by `G + max(D, 0)`, within the directions that are free. */
  private solve(values: Float64Array): void {
    const { gram, inertia } = this;
    const { excess, isFree } = this.freedom;
    const lower: Dense = this.factor;
    for (let i = 0; i < RATE; i++) {
      for (let j = 0; j < i; j++) lower[i][j] = isFree[i] && isFree[j] ? gram[i][j] : 0;
      lower[i][i] = inertia[i] = isFree[i] ? gram[i][i] + max(excess[i], 0) : Infinity;
    }
    factorize(lower);
    for (let i = 0; i < RATE; i++) {
      for (let j = 0; j < i; j++) values[i] -= lower[i][j] * values[j];
      values[i] /= lower[i][i];
    }
    for (let i = RATE - 1; i >= 0; i--) {
      for (let j = i + 1; j < RATE; j++) values[i] -= lower[j][i] * values[j];
      values[i] /= lower[i][i];
    }
  }

  /** The mask is smaller than the body, so the fluid between the two is inertia that no density can take away. */
  private checkDensity(): void {
    const { placement, gram } = this;
    const { volume, density, isFree } = this.freedom;
    placement.place(0, this.pose);
    this.measure([AT_REST, AT_REST]);
    const least = max(...[0, 1, ANGLE].map((k) => (isFree[k] ? 1 - gram[k][k] / volume[k] : 0)));
    if (density > least && least < 0.98) return;
    throw new RangeError(
      `SpectralNS2D: the mask of ${placement.body.shape.name} ` +
        (least < 0.98
          ? `can carry a density above ${brief(least)} only, but got ${density}`
          : 'covers too little of it for it to move freely') +
        '. Refine the grid, or raise eta.',
    );
  }
}
