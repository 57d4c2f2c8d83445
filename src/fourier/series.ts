import type { Modes } from './modes';

const { cos, PI, sin } = Math;

/** A field that can be summed at any point. */
export class Series {
  constructor(
    private readonly modes: Modes,
    private readonly coefficients: Float64Array,
  ) {}

  at(x: number, y: number): number {
    const { coefficients } = this;
    const { highestX, highestY } = this.modes;
    const [angleX, angleY] = [this.angle(0, x), this.angle(1, y)];
    const phases = new Float64Array(2 * highestX + 1).map((_, m) => (m - highestX) * angleX);
    const [cosines, sines] = [phases.map(cos), phases.map(sin)];
    let sum = 0;
    for (let my = 0, at = 0; my <= highestY; my++) {
      let real = 0;
      let imaginary = 0;
      for (let m = 0; m < phases.length; m++, at += 2) {
        real += coefficients[at] * cosines[m] - coefficients[at + 1] * sines[m];
        imaginary += coefficients[at] * sines[m] + coefficients[at + 1] * cosines[m];
      }
      sum += (my > 0 ? 2 : 1) * (real * cos(my * angleY) - imaginary * sin(my * angleY));
    }
    return sum;
  }

  /** The phase of mode 1. */
  private angle(axis: number, position: number): number {
    const { nodes, length } = this.modes.grid.axes[axis];
    return (2 * PI * (position - nodes[0])) / length;
  }
}
