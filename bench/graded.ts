import { circle, Grid, MaskFunction, PenalizedOperator, SpectralNS2D } from 'volume-penalization';
import { square } from './couette';
import { compile } from './native';
import { alternate, medianTime, row } from './timing';

/** 200 x 144 nodes. The y axis is symmetric, and the x axis is not. */
export function gradedFlow(): SpectralNS2D {
  const zones = [
    {
      bounds: [
        [-0.6, 0.6],
        [-0.6, 0.6],
      ],
      spacing: 1 / 32,
    },
    {
      bounds: [
        [0, 11],
        [-2, 2],
      ],
      spacing: 0.2,
    },
  ];
  const grid = Grid.graded({
    bounds: [
      [-400, 200],
      [-200, 200],
    ],
    periodic: true,
    zones,
  });
  const mask = new MaskFunction(circle({ radius: 0.5 }), { nu: 0.01, eta: 1e-3, profile: 'calibrated' });
  return new SpectralNS2D(grid, {
    nu: 0.01,
    penalties: [new PenalizedOperator(grid, mask)],
    threads: 1,
    wakeDamping: false,
  });
}

/** The products are what a graded right-hand side takes over a uniform one of the same size. */
export function matrixProducts(rounds: number): void {
  const peak = compile('vector-peak', []);
  const graded = gradedFlow();
  const [nx, ny] = graded.grid.shape;
  const timeOf = (flow: SpectralNS2D): number => {
    const [u, dudt] = [0, 1].map(() => flow.createState((x) => [1, Math.sin(x)]).u);
    return medianTime(() => flow.rhs(0, u, dudt), 300);
  };
  const uniform = new SpectralNS2D(square(nx, ny), { nu: 0.01, threads: 1 });
  const [rows, columns] = [nx, ny].map((n) => 2 * Math.ceil(n / 3) - 1);
  const operations = 5 * 2 * rows * columns * (rows + columns / 2);
  const { ours, theirs, ratio } = alternate(
    2 * rounds + 1,
    () => (1e-6 * operations) / (timeOf(graded) - timeOf(uniform)),
    () => peak?.().gigaflops ?? NaN,
  );
  row('Matrix products, one thread', 'ours, GFlop', 'peak, GFlop', 'ratio', 'target');
  row(`graded, ${nx} x ${ny}`, ours, theirs, ratio, 0.6);
}
