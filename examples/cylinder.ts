// The wake of a cylinder at Re 100, and its drag.
import { mkdirSync, writeFileSync } from 'node:fs';
import { circle } from 'volume-penalization';
import { renderPng } from 'volume-penalization/plot';
import { windTunnel } from 'volume-penalization/studies';

const tunnel = windTunnel(circle({ radius: 0.5 }), { nu: 0.01, speed: 1, length: 1 });
console.log(String(tunnel.run()));

mkdirSync('output', { recursive: true });
const picture = {
  title: 'Vorticity',
  range: [-3, 3],
  bodies: tunnel.body,
  view: [
    [-2, 12],
    [-3, 3],
  ],
};
writeFileSync('output/cylinder.png', renderPng(tunnel.grid, tunnel.flow.vorticity(tunnel.state), picture));
