import type { BaseGrid } from '../../axis/base-grid';
import { unionOf } from '../../geometry/combine';
import { createPoint } from '../../support/vector';
import { fluxEdge, PEAK_SLOPE, transferFactor } from '../../walls/flux-edge';
import type { Arrangement } from '../arrangement';
import { Body } from '../body';
import type { Placement } from '../placement';
import type { Rank } from '../surface/faces';
import { wettedFacets } from '../surface/facets';
import { followersOf, ScalarRow, type ScalarWall } from './scalar-row';
import { type Condition, INSULATED } from './wall-condition';
import { cellAlong, WallShares, writeFoot } from './wall-shares';

const { max, min } = Math;

/** A wall that passes something, and its share of the surface at each entry of its layer. */
interface Exchange extends ScalarWall {
  readonly layer: number;
  readonly shares: WallShares;
}

const passes = ({ flux, transfer }: Condition): boolean => (flux ?? transfer) !== undefined;

const moves = ({ placement: { body } }: ScalarWall): boolean => body.moves || body.deforms;

/**
 * The walls that hold no value: they insulate, or pass `flux + transfer (value - T)`.
 *
 * Together they have one weight phi, that of their union, whose edge adds `b (kappa n . grad T + q)` to the scalar's tendency. Each point of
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
  private readonly foot = createPoint();
  private readonly normal = createPoint();
  private t = NaN;

  constructor(
    private readonly grid: BaseGrid,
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
        .map((wall) => ({
          ...wall,
          layer,
          shares: new WallShares(wall.placement, this.layers.placements[layer], this.solids, this.rank),
        }));
    });
    this.varies = walls.some(
      ({ condition: { value, flux, transfer } }) => value?.varies || flux?.varies || transfer?.varies,
    );
    this.anyMoves = all.some(moves);
    this.drift = walls.length > 0 ? (diffusivity * PEAK_SLOPE) / min(...grid.spacing) : 0;
    this.holder = new Int32Array(grid.rowLength);
    this.deepest = new Float64Array(this.holder.length);
  }

  moveTo(t: number, changedRows: Uint8Array): void {
    const { layers, exchanges } = this;
    const isNew = Number.isNaN(this.t);
    this.t = t;
    layers.moveTo(t);
    let changesAll = this.varies;
    for (let k = 0; k < exchanges.length && (isNew || this.anyMoves); k++)
      changesAll = exchanges[k].shares.update() || changesAll;
    for (let i = 0; i < changedRows.length; i++) changedRows[i] |= changesAll ? 1 : layers.changedRows[i];
    layers.changedRows.fill(0);
  }

  addTo(i: number, row: ScalarRow): void {
    this.findHolders(i);
    this.writeDrift(i, row);
    for (let k = 0; k < this.exchanges.length; k++) this.addExchange(this.exchanges[k], i, row);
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
      return wettedFacets(wall, this.solids, this.rank).reduce(
        (sum, { center, area, share }) => sum + area * share * flux.at(t, wall.coverage.placeOf(center)),
        0,
      );
    const [phi, row] = [this.weights(), new ScalarRow(grid)];
    let sum = 0;
    for (let i = 0, node = 0; i < grid.rows; i++) {
      row.penalty.clear();
      this.findHolders(i);
      this.addExchange(exchange, i, row);
      for (let j = 0; j < row.length; j++, node++)
        sum += grid.volume(node) * phi[node] * (row.push[j] - row.drag[j] * values[node]);
    }
    return sum;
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

  /** `b kappa n`, of the layer that has each node. */
  private writeDrift(i: number, { drift, length }: ScalarRow): void {
    const { diffusivity, holder } = this;
    const { placements } = this.layers;
    for (let axis = 0; axis < drift.length; axis++) {
      drift[axis].fill(0);
      for (let layer = 0; layer < placements.length; layer++) {
        const { across, normals, nodes, rowStart } = placements[layer].coverage;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          const j = nodes[k] - i * length;
          if (holder[j] === layer && across[k] > 0)
            drift[axis][j] = diffusivity * across[k] * normals[axis][k];
        }
      }
    }
  }

  /** `b q`, where `q = flux + h (value - T)` is read on the surface itself. */
  private addExchange(
    { placement, condition, layer, shares }: Exchange,
    i: number,
    { push, drag }: ScalarRow,
  ): void {
    const { t, holder, foot, normal } = this;
    const { value, flux, transfer } = condition;
    const { coverage } = this.layers.placements[layer];
    const { across, nodes, rowStart } = coverage;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = nodes[k] - i * holder.length;
      if (shares.values[k] === 0 || holder[j] !== layer) continue;
      const place = placement.coverage.placeOf(writeFoot(coverage, k, foot, normal));
      const h = transfer?.at(t, place) ?? 0;
      const correction =
        h === 0 ? 1 : transferFactor((h * cellAlong(coverage, k, normal)) / this.diffusivity);
      const b = shares.values[k] * across[k] * correction;
      push[j] += b * ((flux?.at(t, place) ?? 0) + h * (value?.at(t, place) ?? 0));
      drag[j] += b * h;
      this.decay = max(this.decay, drag[j]);
    }
  }
}

/** A copy of one wall, or of several that stand still, with the edge of a flux. */
function layerOf(walls: readonly ScalarWall[], diffusivity: number): Body {
  const { body } = walls[0].placement;
  if (walls.length === 1) return body.forScalar(diffusivity, INSULATED);
  const whole = body.mask.like(unionOf(walls.map(({ placement }) => placement.body.shape)));
  return new Body(body.grid, whole, { role: 'solid' }, { leader: body, edge: fluxEdge() });
}
