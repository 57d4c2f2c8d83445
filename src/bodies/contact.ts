import { meet, normalAt } from '../geometry/shape';
import { brief } from '../support/checks';
import { warn } from '../support/warnings';
import type { Body } from './body';

const { abs, hypot, max } = Math;

/** Moving bodies are looked at once in this many right-hand sides. */
const INTERVAL = 64;

/**
 * Warns, once, when touching bodies have different velocities across the surface between them. The penalty then
 * asks for a flow that is not divergence-free, and fluid is pumped through the solids.
 */
export class ContactWatch {
  private readonly changes: boolean;
  private calls = 0;
  private warned = false;

  /** @param bodies - In the order in which they claim nodes. */
  constructor(private readonly bodies: readonly Body[]) {
    this.changes = bodies.some((body) => body.changes);
    if (!this.changes) this.look(0);
  }

  /** The bodies must already be at time t. */
  check(t: number): void {
    if (this.changes && !this.warned && this.bodies.length > 1 && this.calls++ % INTERVAL === 0) this.look(t);
  }

  private look(t: number): void {
    const { bodies } = this;
    for (let a = 0; a < bodies.length && !this.warned; a++) {
      for (let b = a + 1; b < bodies.length && !this.warned; b++) {
        if (bodies[a].components + bodies[b].components > 0) this.compare(t, bodies[a], bodies[b]);
      }
    }
  }

  /** The first body keeps all its nodes, so the two meet along its surface. */
  private compare(t: number, first: Body, second: Body): void {
    const { shape, spacing, rowStart, nodes, distance, xs, ys, grid } = first.coverage;
    if (
      first.isSponge ||
      (!mayWrap(first) && !mayWrap(second) && !meet(shape.bounds, second.coverage.shape.bounds, spacing))
    ) {
      return;
    }
    for (let i = 0; i < xs.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (distance[k] >= 0 || distance[k] < -spacing) continue;
        const j = nodes[k] - i * ys.length;
        // The same node, in the second body's own period.
        const dx = second.coverage.xs[i] - xs[i];
        const dy = second.coverage.ys[j] - ys[j];
        if (second.coverage.shape.distance(xs[i] + dx, ys[j] + dy) > 2 * spacing) continue;
        normalAt(shape, xs[i], ys[j], spacing / 100, normal);
        const x = xs[i] - distance[k] * normal[0];
        const y = ys[j] - distance[k] * normal[1];
        const beyond = second.coverage.shape.distance(
          x + dx + (normal[0] * spacing) / 4,
          y + dy + (normal[1] * spacing) / 4,
        );
        if (beyond >= 0) continue;

        first.targetAt(t, x, y, own);
        second.targetAt(t, x + dx, y + dy, other);
        const through = abs((own[0] - other[0]) * normal[0] + (own[1] - other[1]) * normal[1]);
        if (
          through <= 0.3 * max(hypot(own[0], own[1]), hypot(other[0], other[1])) ||
          through < 1e-6 * fastest(first, second)
        )
          continue;
        this.warned = true;
        return warn(
          'pumping',
          `${shape.name} and ${second.coverage.shape.name} touch near ` +
            `(${brief(grid.axes[0].nodes[i])}, ${brief(grid.axes[1].nodes[j])}), where their velocities across the contact ` +
            `differ by ${brief(through)}. That pumps fluid through the solids. Let them slide along each other only: ` +
            'make a lid a strip across the whole box, for instance, and list it first.',
        );
      }
    }
  }
}

const [normal, own, other] = [0, 1, 2].map(() => new Float64Array(2));

function mayWrap({ coverage: { shape, grid } }: Body): boolean {
  return grid.bounds.some(([low, high], axis) => shape.bounds[axis][0] < low || shape.bounds[axis][1] > high);
}

function fastest(...bodies: Body[]): number {
  let most = 0;
  for (const { components, coverage, targetX, targetY } of bodies) {
    for (let k = 0; components > 0 && k < coverage.count; k++)
      most = max(most, abs(targetX[k]), abs(targetY[k]));
  }
  return most;
}
