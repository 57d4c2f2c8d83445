// The drag of a cylinder in an unbounded stream at Re 40, with an error bar.
import { circle } from 'volume-penalization';
import { converge, windTunnel } from 'volume-penalization/studies';

const drag = (cells: number): number =>
  windTunnel(circle({ radius: 0.5 }), { nu: 1 / 40, speed: 1, length: 1, cells }).steady().cd;
console.log(`Cylinder in an unbounded stream at Re 40: Cd = ${converge(drag)}. The reference is 1.4972.`);
