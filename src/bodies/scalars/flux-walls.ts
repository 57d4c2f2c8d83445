import { fluxEdge, PEAK_SLOPE, transferFactor } from '../../walls/flux-edge';
import { union } from '../../2d/geometry/combine';
import { contains, EVERYWHERE } from '../../2d/geometry/shape';
import { Grid } from '../../2d/grid/grid';
import { Coverage } from '../../2d/masks/coverage';
import { MaskFunction } from '../../2d/masks/mask-function';
import { Arrangement } from '../arrangement';
import { Body } from '../body';
import { HAIR, type Rank, shareOfFace } from '../surface/faces';
import { wettedFacets } from '../surface/facets';
import { Placement } from '../placement';
import { followersOf, ScalarRow, type ScalarWall } from './scalar-row';
import { mayMeet } from '../touching';
import { type Condition, INSULATED } from './wall-condition';

const { abs, hypot, max, min } = Math;

/** A node's cell is seen on the surface at this many points, so that a wall may end between two nodes. */
const SAMPLES = 8;

/** A wall that passes something, and its share of the surface at each entry of its layer. */
interface Exchange extends ScalarWall {
  readonly layer: number;
  shares: Float32Array;
}

const passes = ({ flux, transfer }: Condition): boolean => (flux ?? transfer) !== undefined;

const moves = ({ placement: { body } }: ScalarWall): boolean => body.moves || body.deforms;

/**
 * The walls that hold no value: they insulate, or pass `flux + transfer (value - T)`.
 *
 * Together they have one weight phi, that of their union, whose edge adds `b (kappa n . grad T + q)` to the scalar's slope. Each point of
 * that edge takes q from the wall that is wet there.
 */
export class FluxWalls {
  readonly walls: readonly ScalarWall[];
  /** The fastest decay and the fastest drift that they cause. */
  decay = 0;
  readonly drift: number;
  /** Every wall with a surface, the ones that hold a value included. */
  private readonly solids: readonly Placement[];
  /** A held value overrules a flux on the same face, and a flux overrules insulation. */
  private readonly rank: Rank;
  /** The walls that stand still as one solid without seams, and then each of the others. The nearest layer has a node. */
  private readonly layers: Arrangement;
  private readonly exchanges: readonly Exchange[];
  private readonly varies: boolean;
  private readonly anyMoves: boolean;
  /** Along one row: the layer that has each node, and its chi. */
  private readonly holder: Int32Array;
  private readonly deepest: Float64Array;
  private readonly flush: Placement[] = [];
  private readonly distances: Float64Array;
  private t = NaN;

  constructor(
    private readonly grid: Grid,
    private readonly diffusivity: number,
    all: readonly ScalarWall[],
  ) {
    const walls = (this.walls = all.filter(({ condition }) => !condition.holds));
    const ranks = new Map(
      all.map(({ placement, condition }) => [placement, condition.holds ? 0 : passes(condition) ? 1 : 2]),
    );
    this.rank = (wall) => ranks.get(wall) as number;
    this.solids = [...ranks.keys()].filter(({ body }) => body.role !== 'sponge');
    const still = walls.filter(
      (wall) => !moves(wall) && !wall.placement.body.isCut && wall.placement.body.role !== 'porous',
    );
    const groups = [
      ...(still.length > 0 ? [still] : []),
      ...walls.filter((wall) => !still.includes(wall)).map((wall) => [wall]),
    ];
    const copies = groups.map((group) => layerOf(group, diffusivity));
    this.layers = followersOf(grid, walls, copies);
    this.exchanges = groups.flatMap((group, k) => {
      const layer = this.layers.placements.findIndex(({ body }) => body === copies[k]);
      return group
        .filter(({ condition }) => passes(condition))
        .map((wall) => ({ ...wall, layer, shares: new Float32Array(0) }));
    });
    this.varies = walls.some(
      ({ condition: { value, flux, transfer } }) => value?.varies || flux?.varies || transfer?.varies,
    );
    this.anyMoves = all.some(moves);
    this.drift = walls.length > 0 ? (diffusivity * PEAK_SLOPE) / min(...grid.spacing) : 0;
    this.holder = new Int32Array(grid.shape[1] ?? 1);
    this.deepest = new Float64Array(this.holder.length);
    this.distances = new Float64Array(all.length);
  }

  moveTo(t: number, changedRows: Uint8Array): void {
    const { layers, exchanges } = this;
    const isNew = Number.isNaN(this.t);
    layers.moveTo((this.t = t));
    let changesAll = this.varies;
    for (let k = 0; k < exchanges.length && (isNew || this.anyMoves); k++)
      changesAll = this.share(exchanges[k], isNew) || changesAll;
    for (let i = 0; i < changedRows.length; i++) changedRows[i] |= changesAll ? 1 : layers.changedRows[i];
    layers.changedRows.fill(0);
  }

  addTo(i: number, row: ScalarRow): void {
    const { diffusivity, holder, exchanges } = this;
    const { driftX, driftY } = row;
    const { placements } = this.layers;
    driftX.fill(0);
    driftY.fill(0);
    this.findHolders(i);
    for (let layer = 0; layer < placements.length; layer++) {
      const { across, nodes, rowStart } = placements[layer].coverage;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = nodes[k] - i * row.length;
        if (holder[j] !== layer || !(across[3 * k] > 0)) continue;
        driftX[j] = diffusivity * across[3 * k] * across[3 * k + 1];
        driftY[j] = diffusivity * across[3 * k] * across[3 * k + 2];
      }
    }
    for (let k = 0; k < exchanges.length; k++) this.addExchange(exchanges[k], i, row);
  }

  /** phi at each node: the weight of the fluid. */
  weights(): Float64Array {
    const phi = new Float64Array(this.grid.size).fill(1);
    for (const {
      coverage: { count, nodes, chi },
    } of this.layers.placements)
      for (let k = 0; k < count; k++) phi[nodes[k]] = min(phi[nodes[k]], max(1 - chi[k], 1e-4));
    return phi;
  }

  /** What a wall gives to the fluid: a flux over its wetted facets, or with a transfer coefficient, what its own term adds. */
  given(wall: Placement, values: Float64Array): number {
    const { grid, t } = this;
    const exchange = this.exchanges.find(({ placement }) => placement === wall);
    if (!exchange) return 0;
    const { flux, transfer } = exchange.condition;
    if (flux && !transfer)
      return wettedFacets(wall, this.solids, this.rank).reduce((sum, { x, y, length, share }) => {
        const place = wall.coverage.placeOf(x, y);
        return sum + length * share * flux.at(t, place[0], place[1]);
      }, 0);
    const [phi, row] = [this.weights(), new ScalarRow(grid.shape[1])];
    let sum = 0;
    for (let i = 0, node = 0; i < grid.shape[0]; i++) {
      row.penalty.clear();
      this.findHolders(i);
      this.addExchange(exchange, i, row);
      for (let j = 0; j < row.length; j++, node++)
        sum += grid.weight(node) * phi[node] * (row.push[j] - row.drag[j] * values[node]);
    }
    return sum * grid.spacing[0] * grid.spacing[1];
  }

  private findHolders(i: number): void {
    const { holder, deepest } = this;
    const { placements } = this.layers;
    if (placements.length < 2) return;
    deepest.fill(-1);
    for (let layer = 0; layer < placements.length; layer++) {
      const { chi, nodes, rowStart } = placements[layer].coverage;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = nodes[k] - i * holder.length;
        if (chi[k] <= deepest[j]) continue;
        deepest[j] = chi[k];
        holder[j] = layer;
      }
    }
  }

  private addExchange(
    { placement, condition, layer, shares }: Exchange,
    i: number,
    { push, drag }: ScalarRow,
  ): void {
    const { t, holder } = this;
    const { value, flux, transfer } = condition;
    const { coverage } = this.layers.placements[layer];
    const { across, nodes, rowStart, distance, period } = coverage;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = nodes[k] - i * holder.length;
      if (shares[k] === 0 || holder[j] !== layer) continue;
      // A condition is read on the surface itself.
      const { 0: x, 1: y } = placement.coverage.placeOf(
        period.xs[i] - distance[k] * across[3 * k + 1],
        period.ys[j] - distance[k] * across[3 * k + 2],
      );
      const h = transfer?.at(t, x, y) ?? 0;
      const b =
        shares[k] *
        across[3 * k] *
        (h === 0 ? 1 : transferFactor((h * this.cellAlong(coverage, k, 0)) / this.diffusivity));
      push[j] += b * ((flux?.at(t, x, y) ?? 0) + h * (value?.at(t, x, y) ?? 0));
      drag[j] += b * h;
      this.decay = max(this.decay, drag[j]);
    }
  }

  /** The size of an entry's cell along its normal (0) or its tangent (1). */
  private cellAlong(coverage: Coverage, k: number, direction: number): number {
    const { 0: x, 1: y } = this.grid.axes;
    const { across } = coverage;
    return hypot(
      x.widths[coverage.row(k)] * across[3 * k + 1 + direction],
      (y?.widths[coverage.column(k)] ?? 0) * across[3 * k + 2 - direction],
    );
  }

  /** Finds how much of the surface is the wall's at each entry, and says whether that changed where its own layer did not. */
  private share(exchange: Exchange, isNew: boolean): boolean {
    const { coverage, body } = this.layers.placements[exchange.layer];
    const { across, distance, period } = coverage;
    const own = exchange.placement;
    let isAlone = own.body.within === EVERYWHERE && body.mask === own.body.mask;
    let isPassed = false;
    for (let s = 0; s < this.solids.length; s++) {
      const other = this.solids[s];
      if (
        other === own ||
        !mayMeet(own.coverage, other.coverage, 0) ||
        !mayMeet(own.coverage, other.coverage, 1)
      )
        continue;
      isAlone = false;
      isPassed ||= other.body.moves || other.body.deforms;
    }
    if (!isNew && !isPassed && !body.changes) return false;
    if (exchange.shares.length < coverage.count) exchange.shares = new Float32Array(coverage.nodes.length);
    let changed = false;
    for (let k = 0; k < coverage.count; k++) {
      let share = across[3 * k] > 0 ? 1 : 0;
      if (share > 0 && !isAlone) {
        const nx = across[3 * k + 1];
        const ny = across[3 * k + 2];
        const x = period.xs[coverage.row(k)] - distance[k] * nx;
        const y = period.ys[coverage.column(k)] - distance[k] * ny;
        const cell = this.cellAlong(coverage, k, 1);
        const samples = abs(own.coverage.distanceAt(x, y)) > cell + coverage.spacing ? 0 : SAMPLES;
        share = 0;
        for (let n = 0; n < samples; n++) {
          const along = cell * ((n + 0.5) / SAMPLES - 0.5);
          share += this.shareAt(own, x - along * ny, y + along * nx, nx, ny) / SAMPLES;
        }
      }
      changed ||= isPassed && abs(share - exchange.shares[k]) > 1e-6;
      exchange.shares[k] = share;
    }
    return changed;
  }

  /** A point of the surface is the wall's that is nearest to the fluid just outside it. A face that another wall covers is dry. */
  private shareAt(own: Placement, x: number, y: number, nx: number, ny: number): number {
    const { solids, flush, distances } = this;
    const hair = HAIR * own.coverage.spacing;
    if (!contains(own.body.within, x, y)) return 0;
    let least = Infinity;
    for (let s = 0; s < solids.length; s++)
      least = min(least, (distances[s] = solids[s].coverage.distanceAt(x + hair * nx, y + hair * ny)));
    flush.length = 0;
    for (let s = 0; s < solids.length; s++) if (distances[s] < least + hair) flush.push(solids[s]);
    return flush.includes(own) ? shareOfFace(own, flush, x, y, this.rank) : 0;
  }
}

/** A copy of one wall, or of several that stand still, with the edge of a flux. */
function layerOf(walls: readonly ScalarWall[], diffusivity: number): Body {
  const { body } = walls[0].placement;
  if (walls.length === 1) return body.forScalar(diffusivity, INSULATED);
  const whole = new MaskFunction(union(walls.map(({ placement }) => placement.body.shape)), {
    nu: diffusivity,
    eta: body.mask.eta,
  });
  return new Body(body.grid, whole, { role: 'solid' }, { leader: body, edge: fluxEdge() });
}
