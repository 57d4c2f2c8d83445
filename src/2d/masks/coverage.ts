import { ballOf, type BaseShape } from '../../geometry/shape';
import { Coverage } from '../../masks/coverage';
import { SurfaceNode, writeNormal, writeSpacing } from '../../masks/surface-node';
import { isThick, writeThinDrag } from '../../masks/thickness';
import type { Range } from '../../support/vector';
import { inferBounds } from '../geometry/measure';
import { removeSeams } from '../geometry/seams';

const { abs, max, sqrt } = Math;

/** Nodes far from the surface are settled in runs without asking the shape, so the work follows the surface and not the area. */
export class PlaneCoverage extends Coverage {
  private isThick = false;
  /** The nodes of the current row at which chi falls. */
  private readonly near: SurfaceNode[] = [];
  /** Where each stretch of a row that is near the shape starts and ends. */
  private readonly ends = new Int32Array(4);

  seamless(shape: BaseShape): BaseShape {
    return removeSeams(shape, this.spacing, this.reach);
  }

  override forMotion(shape: BaseShape): BaseShape {
    return this.seamless(inferBounds(shape, this.grid.bounds, this.grid.periods));
  }

  protected findNodes(): void {
    const { bounds } = this.shape;
    const xs = this.period.nodes[0];
    const margin = max(this.clear, 0);
    const ends = this.findStretches(bounds[1], margin);
    this.isThick = !this.edge.blocksThinParts || isThick(this.shape, this.limit);
    for (let i = 0; i < xs.length; i++) {
      this.rowStart[i] = this.count;
      if (xs[i] < bounds[0][0] - margin || xs[i] > bounds[0][1] + margin) continue;
      for (let k = 0; k < ends; k += 2) this.scanRow(i, this.ends[k], this.ends[k + 1]);
    }
  }

  /** A shape that wraps may lie in two stretches of a row. This writes their ends, and returns how many ends there are. */
  private findStretches(range: Range, margin: number): number {
    const ys = this.period.nodes[1];
    const low = range[0] - margin;
    const high = range[1] + margin;
    let count = 0;
    for (let j = 0, within = false; j <= ys.length; j++) {
      if (within === (j < ys.length && ys[j] >= low && ys[j] <= high)) continue;
      within = !within;
      this.ends[count++] = j;
    }
    return count;
  }

  private scanRow(i: number, from: number, to: number): void {
    this.reserve(to - from);
    const { 0: xs, 1: ys } = this.period.nodes;
    const { axes } = this.grid;
    const { shape, near, nodes, chi, distance, full, clear, reach } = this;
    const { conservative } = shape.traits;
    const disc = ballOf(shape);
    const x = xs[i];
    const dx = disc ? x - disc.center[0] : 0;
    const cy = disc ? disc.center[1] : 0;
    let { count } = this;
    let found = 0;
    for (let j = from; j < to;) {
      const y = ys[j];
      const d = disc ? sqrt(dx * dx + (y - cy) * (y - cy)) - disc.radius : shape.distance(x, y, 0);
      if (d >= clear) {
        const slack = conservative ? d - max(clear, 0) : 0;
        do j++;
        while (j < to && abs(ys[j] - y) < slack);
        continue;
      }
      if (!(d < full)) {
        const node = (near[found++] ??= new SurfaceNode());
        node.point[0] = x;
        node.point[1] = y;
        node.widths[0] = axes[0].widths[i];
        node.widths[1] = axes.length > 1 ? axes[1].widths[j] : 0;
        node.distance = d;
        node.entry = count;
      }
      const slack = conservative ? -d - reach : 0;
      do {
        nodes[count] = i * ys.length + j++;
        chi[count] = 1;
        distance[count++] = d;
      } while (j < to && abs(ys[j] - y) < slack);
    }
    this.count = count;
    this.maskNear(found);
  }

  /** In short loops, so that the processor works on several nodes at once. */
  private maskNear(found: number): void {
    const { near, chi, shape } = this;
    const { normalSpacing, writeChi, writeAcross } = this.edge;
    for (let k = 0; normalSpacing && k < found; k++) writeNormal(near[k], shape, this.spacing / 100);
    for (let k = 0; normalSpacing && k < found; k++) writeSpacing(near[k], normalSpacing, this.limit);
    for (let k = 0; k < found; k++) {
      writeChi(near[k]);
      chi[near[k].entry] = near[k].chi;
    }
    if (!writeAcross && this.isThick) return;
    for (let k = 0; k < found; k++) {
      if (writeAcross) writeAcross(near[k]);
      else writeThinDrag(near[k], shape);
      if (near[k].across !== 0) this.keepAcross(near[k].entry, near[k]);
    }
  }
}
