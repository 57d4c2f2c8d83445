import { WallNode } from '../../walls/edge';

/** A node near a surface in the plane. */
export class MaskNode extends WallNode {
  x = NaN;
  y = NaN;
  /** The outward normal. */
  nx = NaN;
  ny = NaN;
  /** Its place in a coverage, and its y index. */
  entry = 0;
  j = 0;
}
