import { integer, oneOf } from '../../../support/checks';
import { isFastSize } from '../../../support/fast-size';
import { warn } from '../../../support/warnings';
import type { Workspace } from '../../../time/equation';
import { StoreWorkspace, WORKSPACE_FIELDS } from '../../../time/workspace';
import { MEMORY_REFUSED } from '../../../wasm/arena';
import { canRunSimd } from '../../../wasm/availability';
import { coreCount, MOST_THREADS } from '../../../wasm/platform';
import { PortableTransform } from '../../transforms/portable';
import { UNIFORM_STAGE } from '../../transforms/simd/column-stage';
import { GradedStage } from '../../transforms/simd/graded-stage';
import { SimdTransform } from '../../transforms/simd/simd-transform';
import type { Transform } from '../../transforms/transform';
import { type Momentum, PlainMomentum } from '../equations/momentum';
import { PlainTransport, type Transport } from '../scalars/transport';
import { flowKernels, FusedMomentum } from './fused/fused-momentum';
import { FusedTransport } from './fused/fused-transport';
import type { BackendChoice } from './options';
import type { Problem } from './problem';

const { floor, max, min } = Math;

/** A thread pays for its hand-offs once it has about this many nodes to itself, or half as many of a graded grid. */
const NODES_PER_THREAD = 8192;

/** Past this many, threads only compete for memory bandwidth. */
const MOST_DEFAULT_THREADS = 8;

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

const reported = new Set<string>();

export function chooseBackend(problem: Problem, choice: BackendChoice = 'auto', threads?: number): Backend {
  oneOf('SpectralNS2D', 'backend', choice, ['auto', 'simd', 'portable']);
  if (threads !== undefined) integer('SpectralNS2D', 'threads', threads, 1, MOST_THREADS);
  if (choice === 'portable') return portable(problem);

  const { nx, ny, isGraded } = problem.modes;
  let obstacle: string | undefined;
  if (!canRunSimd()) {
    obstacle =
      'WebAssembly SIMD is not available here. Use Node 20 or a current browser, and allow WebAssembly.';
  } else if (!isFastSize(nx) || !isFastSize(ny)) {
    obstacle =
      `it needs even sizes with no prime factor above 5, but the grid is ${nx} x ${ny}. ` +
      `The nearest fast size is ${nearestFast(nx)} x ${nearestFast(ny)}.`;
  }
  if (obstacle === undefined) {
    const worthwhile = min(
      coreCount(),
      MOST_DEFAULT_THREADS,
      floor(((isGraded ? 2 : 1) * nx * ny) / NODES_PER_THREAD),
    );
    const backend = simd(problem, threads ?? max(worthwhile, 1));
    if (backend) return backend;
    obstacle = MEMORY_REFUSED;
  }

  if (choice === 'simd')
    throw new RangeError(
      `SpectralNS2D: the SIMD back end cannot run: ${obstacle} Or leave backend out, to use the portable one.`,
    );
  if (!reported.has(obstacle)) {
    warn(
      'portable-backend',
      `using the portable back end, which is many times slower. The SIMD one cannot run: ${obstacle}`,
    );
    reported.add(obstacle);
  }
  return portable(problem);
}
