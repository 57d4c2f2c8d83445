// The 3D cases that are too long for CI.
//   npx tsx examples/validation/long-3d.ts vortex 128     the Taylor-Green vortex at Re 1600, on 128^3 nodes
//   npx tsx examples/validation/long-3d.ts sphere 20      a sphere at Re 300, with 20 cells across it
import { RK4Stepper } from 'volume-penalization';
import { Grid, SpectralNS3D, sphere, windTunnel } from 'volume-penalization/3d';

const { cos, PI, sin } = Math;
const [name, n] = [process.argv[2], Number(process.argv[3])];

if (name === 'vortex') {
  const grid = new Grid({ shape: [n, n, n], bounds: [0, 1, 2].map(() => [-PI, PI]), periodic: true });
  const flow = new SpectralNS3D(grid, { nu: 1 / 1600 });
  const state = flow.createState((x, y, z) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0]);
  const observe = () =>
    console.log(
      state.t.toFixed(2),
      flow.energy(state) / (2 * PI) ** 3,
      flow.dissipation(state) / (2 * PI) ** 3,
    );
  new RK4Stepper(flow).advance(state, { to: 10, observers: { every: 0.1, observe } });
  console.log('Dairay et al. (2017): the dissipation peaks at 0.012856, at t = 8.98.');
} else {
  // The shedding keeps one plane of symmetry.
  const tunnel = windTunnel(sphere({ radius: 0.5 }), {
    nu: 1 / 300,
    speed: 1,
    length: 1,
    cells: n,
    mirrors: ['z'],
  });
  const observe = () =>
    console.log(
      tunnel.state.t.toFixed(1),
      ...tunnel.flow.load(tunnel.state, tunnel.body).force.map((force) => (8 / PI) * force),
    );
  console.log(String(tunnel.run({ to: 150, tolerance: 3e-3, observers: { every: 1, observe } })));
  console.log('Johnson and Patel (1999): mean Cd 0.656, mean side force 0.069, Strouhal number 0.137.');
}
