import { isFastSize } from '../../../support/fast-size';
import type { Workspace } from '../../../time/equation';
import { StoreWorkspace, WORKSPACE_FIELDS } from '../../../time/workspace';
import { PortableTransform } from '../../transforms/portable';
import { UNIFORM_STAGE } from '../../transforms/simd/column-stage';
import { GradedStage } from '../../transforms/simd/graded-stage';
import { SimdTransform } from '../../transforms/simd/simd-transform';
import type { Transform } from '../../transforms/transform';
import { type Momentum, PlainMomentum } from '../equations/momentum';
import { PlainTransport, type Transport } from '../scalars/transport';
import { flowKernels, FusedMomentum } from './fused/fused-momentum';
import { FusedTransport } from './fused/fused-transport';
import { type BackendChoice, choose } from '../../../wasm/backend';
import type { Problem } from './problem';

/** A thread pays for its hand-offs once it has about this many nodes to itself, or half as many of a graded grid. */
const NODES_PER_THREAD = 8192;

function nearestFast(n: number): number {
  for (let gap = 0; ; gap++) {
    if (isFastSize(n + gap)) return n + gap;
    if (n - gap >= 4 && isFastSize(n - gap)) return n - gap;
  }
}

/** A transform, and the forms of the equations that suit it. */
export interface Backend {
  readonly transform: Transform;
  readonly momentum: Momentum;
  readonly transport?: Transport;
  readonly workspace?: Workspace;
}

function portable(problem: Problem): Backend {
  const transform = new PortableTransform(problem.modes);
  const momentum = new PlainMomentum(problem, transform);
  return {
    transform,
    momentum,
    transport:
      problem.scalars.length > 0
        ? new PlainTransport(problem.scalars, transform, momentum.velocity)
        : undefined,
  };
}

/** Undefined if its memory is refused. */
function simd(problem: Problem, threads: number): Backend | undefined {
  const { modes, layout } = problem;
  const extension = flowKernels(problem);
  const transform = new SimdTransform(
    {
      modes,
      stage: modes.isGraded ? new GradedStage(modes) : UNIFORM_STAGE,
      extension,
      vectors: WORKSPACE_FIELDS,
      vectorLength: layout.length,
    },
    threads,
  );
  if (!transform.reserve()) return undefined;
  return {
    transform,
    momentum: new FusedMomentum(problem, transform, extension),
    transport: new FusedTransport(problem.scalars, transform, extension.transport),
    workspace: new StoreWorkspace(transform, [layout.length]),
  };
}

export function chooseBackend(problem: Problem, choice?: BackendChoice, threads?: number): Backend {
  const { nx, ny, isGraded } = problem.modes;
  const obstacle =
    isFastSize(nx) && isFastSize(ny)
      ? undefined
      : `it needs even sizes with no prime factor above 5, but the grid is ${nx} x ${ny}. The nearest fast size is ${nearestFast(nx)} x ${nearestFast(ny)}.`;
  const worthwhile = ((isGraded ? 2 : 1) * nx * ny) / NODES_PER_THREAD;
  return choose(
    'SpectralNS2D',
    { backend: choice, threads },
    { obstacle, worthwhile, simd: (count) => simd(problem, count), portable: () => portable(problem) },
  );
}
