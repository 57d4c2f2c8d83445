/**
 * Exact solutions to test a solver against. They use nothing from the solvers.
 *
 * @module volume-penalization/exact
 */
export { discDecay, type DiscDecayOptions, type DiscDecaySolution } from './disc-decay';
export { discDiffusion, type DiscDiffusionOptions, type DiscDiffusionSolution } from './disc-diffusion';
export { poiseuille, type PoiseuilleOptions, type PoiseuilleSolution } from './poiseuille';
export {
  burgers,
  diffusion,
  penalizedDiffusion,
  type PenalizedSlabSolution,
  type SlabOptions,
  type SlabSolution,
} from './slab';
export { taylorCouette, type TaylorCouetteOptions, type TaylorCouetteSolution } from './taylor-couette';
export { taylorGreen, type TaylorGreenOptions, type TaylorGreenSolution } from './taylor-green';

export { beltrami, type BeltramiOptions, type BeltramiSolution } from './beltrami';
export { duct, type DuctSolution, pipe } from './ducts';
export {
  concentricSpheres,
  type ConcentricSpheresOptions,
  type ConcentricSpheresSolution,
  stokesSphere,
  type StokesSphereOptions,
  type StokesSphereSolution,
} from './spheres';
