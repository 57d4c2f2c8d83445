import { bisect } from '../support/bisect';
import { checkOptions, finite, integer, listOf, positive, refuse } from '../support/checks';

const { asinh, sqrt } = Math;

/**
 * A place where a non-periodic grid packs its nodes closer. The density of nodes is proportional to
 * `1 + (ratio - 1) / sqrt(1 + ((x - at) / width)^2)`, summed over the places.
 */
export interface Cluster {
  /** The coordinate, or coordinates, to cluster at. */
  at: number | readonly number[];
  /** How far the finest spacing extends to either side. Beyond that, spacing grows in step with distance. */
  width: number;
  /** How many times denser the nodes are there than very far away. At least 1. */
  ratio: number;
  /** The axis to stretch. Default 0. */
  axis?: number;
}

interface Peak {
  at: number;
  width: number;
  height: number;
}

/** A smooth, increasing map s(x) in which the nodes of one axis are evenly spaced. */
export class Stretching {
  private readonly peaks: Peak[] = [];

  constructor(clusters: Cluster | readonly Cluster[], axis: number, dimension: number) {
    for (const cluster of listOf(clusters)) {
      checkOptions('Grid cluster', cluster, ['at', 'width', 'ratio', 'axis']);
      if (integer('Grid', 'cluster.axis', cluster.axis ?? 0, 0, dimension - 1) !== axis) continue;
      const width = positive('Grid', 'cluster.width', cluster.width);
      const height = finite('Grid', 'cluster.ratio', cluster.ratio) - 1;
      if (height < 0) refuse('Grid', 'cluster.ratio', 'at least 1', cluster.ratio);
      for (const at of listOf(cluster.at)) {
        this.peaks.push({ at: finite('Grid', 'cluster.at', at), width, height });
      }
    }
  }

  get isIdentity(): boolean {
    return this.peaks.length === 0;
  }

  map(x: number): number {
    return this.sum(x, x, (z, width) => width * asinh(z));
  }

  /** ds/dx */
  density(x: number): number {
    return this.sum(x, 1, (z) => 1 / sqrt(1 + z * z));
  }

  /** d2s/dx2 */
  densitySlope(x: number): number {
    return this.sum(x, 0, (z, width) => -z / (width * (1 + z * z) ** 1.5));
  }

  invert(s: number): number {
    if (this.isIdentity) return s;
    // The density is at least 1, so the answer lies no further from a point than its image does.
    const start = this.peaks[0].at;
    const reach = Math.abs(s - this.map(start));
    return bisect((x) => this.map(x) < s, start - reach, start + reach);
  }

  private sum(x: number, base: number, term: (z: number, width: number) => number): number {
    let total = base;
    for (const { at, width, height } of this.peaks) total += height * term((x - at) / width, width);
    return total;
  }
}
