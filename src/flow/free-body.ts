import type { Freedom } from '../bodies/freedom';
import type { Placement } from '../bodies/placement';
import { ANGLE, createPose, RATE } from '../bodies/pose';
import { brief } from '../support/checks';
import { type Dense, dense, factorize } from '../support/dense';
import type { NodeValues } from './node-values';
import type { Part } from './state';

const { max, sqrt } = Math;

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
  readonly pose = createPose();
  /** All that acts on it but gravity, springs and dampers. */
  readonly force = new Float64Array(RATE);
  /** What resists a sudden force: the diagonal of `G + max(D, 0)`. */
  readonly inertia = new Float64Array(RATE);
  private readonly gram = dense(RATE, RATE, () => 0);
  private readonly factor = dense(RATE, RATE, () => 0);
  private readonly moments = new Float64Array(RATE);
  private readonly fitted = new Float64Array(RATE);

  constructor(
    readonly placement: Placement,
    index: number,
  ) {
    const { freedom, mask, grid } = placement.body;
    const { volume, density } = (this.freedom = freedom as Freedom);
    const area = grid.axes[0].length * grid.axes[1].length;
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
    const { pose, moments, fitted, offset } = this;
    const { excess } = this.freedom;
    this.measure(velocity);
    const isLight = excess[0] < 0;
    if (isLight) {
      fitted.set(moments);
      this.solve(fitted);
    }
    for (let k = 0; k < RATE; k++)
      moments[k] += state[offset + RATE + k] - (isLight ? excess[k] * fitted[k] : 0);
    this.solve(moments);
    pose.set(moments, RATE);
  }

  writeSlope(state: Float64Array, slope: Float64Array): void {
    const { pose, force, offset } = this;
    const { weight, stiffness, damping, isFree } = this.freedom;
    for (let k = 0; k < RATE; k++) {
      slope[offset + k] = pose[RATE + k];
      slope[offset + RATE + k] = isFree[k]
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

  /** G, and the moments of u under the mask. A thin part's drag across it counts too. */
  private measure(velocity?: readonly NodeValues[]): void {
    const { placement, gram, moments } = this;
    const { rowStart, nodes, chi, across, hasThinParts, xs, ys, grid } = placement.coverage;
    const { widths } = grid.axes[1];
    const px = placement.center(0);
    const py = placement.center(1);
    moments.fill(0);
    for (let k = 0; k < RATE; k++) gram[k].fill(0);
    for (let i = 0; i < xs.length; i++) {
      if (rowStart[i] === rowStart[i + 1]) continue;
      const rx = xs[i] - px;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = nodes[k] - i * ys.length;
        const ry = ys[j] - py;
        const area = grid.axes[0].widths[i] * widths[j];
        const u = velocity ? velocity[0].at(i, j) : 0;
        const v = velocity ? velocity[1].at(i, j) : 0;
        this.add(area * chi[k], 1, 0, -ry, u);
        this.add(area * chi[k], 0, 1, rx, v);
        if (!hasThinParts || !(across[3 * k] > 0)) continue;
        const nx = across[3 * k + 1];
        const ny = across[3 * k + 2];
        this.add(area * (across[3 * k] - max(chi[k], 0)), nx, ny, rx * ny - ry * nx, nx * u + ny * v);
      }
    }
  }

  /** One velocity component, which the body's three motions give the shares a, b and c of. */
  private add(weight: number, a: number, b: number, c: number, speed: number): void {
    const { gram, moments } = this;
    moments[0] += weight * a * speed;
    moments[1] += weight * b * speed;
    moments[2] += weight * c * speed;
    gram[0][0] += weight * a * a;
    gram[1][0] += weight * b * a;
    gram[1][1] += weight * b * b;
    gram[2][0] += weight * c * a;
    gram[2][1] += weight * c * b;
    gram[2][2] += weight * c * c;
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
    this.measure();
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
