import { type BaseShape, type Distance, makeShape } from '../../geometry/shape';
import { Coverage } from '../../masks/coverage';
import { writeSpacing } from '../../masks/surface-node';
import { isThick, writeThinDrag } from '../../masks/thickness';
import { BEYOND, mayBeFalse, nearestPoint, passFalseFace, Sighting, writeFaceNormal } from './surface';

const { abs, max, min } = Math;

/** Nodes far from the surface are settled in runs, without asking the shape. Seams are looked for only at the nodes where chi falls. */
export class SpaceCoverage extends Coverage {
  private readonly node = new Sighting();
  /** The shapes that were last made from a given one. A moving body gives the same one each time. */
  private made?: { given: BaseShape; unit: BaseShape; seamless: BaseShape };

  seamless(shape: BaseShape): BaseShape {
    return this.madeFrom(shape).seamless;
  }

  protected override withUnitSlope(shape: BaseShape): BaseShape {
    return this.madeFrom(shape).unit;
  }

  protected findNodes(given: BaseShape): void {
    const { 0: xs, 1: ys } = this.period.nodes;
    const { axes } = this.grid;
    const { point, widths } = this.node;
    for (let i = 0, row = 0; i < xs.length; i++) {
      const isNear = this.isNear(0, xs[i]);
      point[0] = xs[i];
      widths[0] = axes[0].widths[i];
      for (let j = 0; j < ys.length; j++, row++) {
        this.rowStart[row] = this.count;
        if (!isNear || !this.isNear(1, ys[j])) continue;
        point[1] = ys[j];
        widths[1] = axes[1].widths[j];
        this.scanRow(given, row);
      }
    }
  }

  private scanRow(given: BaseShape, row: number): void {
    const { node, clear, reach } = this;
    const zs = this.period.nodes[2];
    const tolerance = BEYOND * this.spacing;
    this.reserve(zs.length);
    for (let k = 0, from = 0, slack = 0, distance = 0; k < zs.length; k++) {
      if (!this.isNear(2, zs[k])) continue;
      if (!(abs(zs[k] - from) < slack)) {
        node.point[2] = from = zs[k];
        distance = nearestPoint(given, node.point, this, node.foot);
        slack = given.traits.conservative ? max(distance - max(clear, 0), -distance - reach) : 0;
      }
      if (distance >= max(clear, tolerance)) continue;
      node.distance = distance;
      node.chi = 1;
      node.across = 0;
      node.widths[2] = this.grid.axes[2].widths[k];
      if (distance >= min(this.full, 0) - tolerance) this.maskNear(given);
      if (node.chi !== 0 || node.across > 0) this.keep(row * zs.length + k);
    }
  }

  private maskNear(given: BaseShape): void {
    const { node, edge, full, clear, limit } = this;
    writeFaceNormal(node, given, this);
    passFalseFace(node, given, this, max(-full, clear, this.coarsest));
    writeSpacing(node, edge.normalSpacing ?? 'length', limit);
    if (node.distance >= clear) node.chi = 0;
    else if (node.distance >= full) edge.writeChi(node);
    if (edge.blocksThinParts && !isThick(given, limit)) writeThinDrag(node, this.withUnitSlope(given));
  }

  private keep(index: number): void {
    const { node, count } = this;
    this.nodes[count] = index;
    this.chi[count] = node.chi;
    this.distance[count] = node.distance;
    if (node.across > 0) this.keepAcross(count, node);
    this.count++;
  }

  private isNear(axis: number, place: number): boolean {
    const range = this.shape.bounds[axis];
    const margin = max(this.clear, 0) + BEYOND * this.spacing;
    return place >= range[0] - margin && place <= range[1] + margin;
  }

  private madeFrom(given: BaseShape): { unit: BaseShape; seamless: BaseShape } {
    if (this.made?.given !== given)
      this.made = { given, unit: this.corrected(given, false), seamless: this.corrected(given, true) };
    return this.made;
  }

  private corrected(given: BaseShape, passesSeams: boolean): BaseShape {
    const { name, bounds, traits } = given;
    if (traits.conservative && !(passesSeams && (traits.seamsInside || traits.seamsOutside))) return given;
    const sighting = new Sighting();
    const { point, foot } = sighting;
    const distance: Distance = (x, y = 0, z = 0) => {
      point[0] = x;
      point[1] = y;
      point[2] = z;
      sighting.distance = nearestPoint(given, point, this, foot);
      if (
        passesSeams &&
        abs(sighting.distance) < TRUE_WITHIN * this.coarsest &&
        mayBeFalse(given, sighting.distance, this)
      ) {
        writeFaceNormal(sighting, given, this);
        passFalseFace(sighting, given, this, TRUE_WITHIN * this.coarsest);
      }
      return sighting.distance;
    };
    return makeShape(name, bounds, distance, traits);
  }
}

/** In cells: how far from a false face its distance is corrected, for whatever measures the solid. */
const TRUE_WITHIN = 2;
