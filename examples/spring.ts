// A cylinder on a spring swings across the stream, driven by its own wake at Re 100.
import { mkdirSync, writeFileSync } from 'node:fs';
import { circle, type State } from 'volume-penalization';
import { plotLines, renderPng } from 'volume-penalization/plot';
import { statistics, windTunnel } from 'volume-penalization/studies';

// The spring's own frequency, with the fluid that the body carries, is close to that of the shedding.
const free = { density: 4, stiffness: { y: 5 }, fixed: ['x', 'angle'] } as const;
const tunnel = windTunnel(
  { shape: circle({ radius: 0.5 }), free },
  { nu: 0.01, speed: 1, length: 1, cells: 20 },
);
const { flow, body } = tunnel;

const path = { x: [] as number[], y: [] as number[] };
function observe(state: State): void {
  path.x.push(state.t);
  path.y.push(flow.pose(state, body).offset[1]);
}
const result = tunnel.run({ tolerance: 0.01, coarseStart: false, observers: { every: 0.1, observe } });
console.log(
  `${result}\nIt swings ${statistics(path.x, path.y, { from: result.from }).max.toFixed(2)} diameters each way.`,
);

mkdirSync('output', { recursive: true });
const { state } = tunnel;
const picture = {
  title: 'Vorticity',
  range: [-3, 3],
  view: [
    [-2, 12],
    [-3, 3],
  ],
  bodies: { body, pose: flow.pose(state, body) },
};
writeFileSync('output/spring.png', renderPng(tunnel.grid, flow.vorticity(state), picture));
writeFileSync('output/spring.svg', plotLines(path, { x: { label: 'time' }, y: { label: 'offset' } }));
