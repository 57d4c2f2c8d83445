import { breathe } from '../support/breathe';
import { brief } from '../support/checks';
import { sizeOf } from '../support/field';
import { StatusLine } from '../support/status-line';
import { coreCount } from '../wasm/platform';
import { type Census, censusOf, fillsBox } from './census';
import { fillBlock, poresIn } from './fill';
import { spread } from './layers';
import { type Materials, materialsOf, unitOf } from './materials';
import type { Settings } from './options';
import { Block } from './pores/block';
import type { Scan } from './scan';
import { checkMemory, cutsFor, type Demand, LEAST_LAYERS, leastSlabs, slabCount } from './slabs/divide';
import { type Exchange, fromEach } from './slabs/exchange';
import { createPost, Mailboxes, stop, Stopped } from './slabs/mailboxes';
import { canUseSlabThreads, SlabThreads } from './slabs/slab-threads';
import { FIELD_COUNT, type SlabResult, type SlabTask, solveSlab } from './solve/slab';

/** What a solve leaves in this process. */
export interface Solution {
  /** The scan as it was solved, refined if that was asked for. */
  readonly scan: Scan;
  /** This process's slabs, and the layers that they span. */
  readonly slabs: readonly SlabResult[];
  readonly layers: readonly number[];
  /** Where each process's layers begin, and where the last one's end. */
  readonly cuts: readonly number[];
  /** Of the sample, in voxels. */
  readonly volume: number;
  readonly materials: Materials;
  /** Taken only if the sample does not fill its box, or if phases conduct. */
  readonly census?: Census;
}

export interface Job {
  readonly physics: SlabTask['physics'];
  /** Whether the field must meet the tolerance, and not just the result. */
  readonly needsField: boolean;
  /** The result, from the power per volume in the solver's unit. */
  valueOf(power: number, scan: Scan): number;
}

/** A box holds the largest message: a layer of weights, three nodes deep on a coarse level. */
const BOX_BYTES = 48;

/** Solves a scan on as many threads as suit it. The calling thread takes the first slab, and pauses between iterations. */
export async function run(given: Scan, settings: Settings, job: Job): Promise<Solution> {
  const { who, processes, signal } = settings;
  signal?.throwIfAborted();
  const demand = demandOf(given, settings, job);
  checkMemory(who, demand, processes.size, settings.memory);
  const scan = given.refined(who, settings.refine);
  const hasConductors =
    job.physics !== 'flow' && 'legend' in scan.contents && scan.contents.legend.phases.length > 0;
  const census = hasConductors || !fillsBox(scan) ? censusOf(scan, processes) : undefined;
  const [volume, materials] = [
    census?.volume ?? sizeOf(scan.shape),
    materialsOf(who, scan, job.physics, census),
  ];
  if (processes.size > 1 && scan.shape[2] < LEAST_LAYERS * processes.size)
    throw new RangeError(
      `${who}: the scan has ${scan.shape[2]} slices, and each of the ${processes.size} processes needs ${LEAST_LAYERS}. Start at most ${Math.max(1, Math.floor(scan.shape[2] / LEAST_LAYERS))}.`,
    );

  const threads = Math.min(
    ...fromEach(processes, canUseSlabThreads() ? slabCount(demand, processes.size, settings.threads) : 1),
  );
  if (threads < leastSlabs(demand, processes.size))
    throw new RangeError(
      `${who}: a scan of this size needs ${leastSlabs(demand, processes.size)} threads with 4 GiB each, and can have ${threads} here. Crop it; or, in a browser, solve it in a worker of a page that is cross-origin isolated.`,
    );
  const helpers = new SlabThreads(threads - 1);
  const post =
    threads > 1
      ? createPost(
          threads,
          BOX_BYTES * (scan.shape[0] + 5) * (scan.shape[1] + 5) + 2 ** 16,
          threads > coreCount(),
          processes,
        )
      : undefined;
  const status = new StatusLine();
  const show = (text: string): void =>
    void (settings.progress && processes.rank === 0 && status.show(`${who} along ${settings.axis}: ${text}`));
  try {
    show('reading the scan');
    const allCuts = cutsOf(who, scan, processes, threads);
    const cuts = allCuts.slice(processes.rank * threads, (processes.rank + 1) * threads + 1);
    const taskOf = (thread: number): SlabTask => {
      const spacing = scan.voxel.map((side) => side / unitOf(scan));
      const plan = {
        shape: scan.shape,
        spacing,
        edges: settings.edges,
        axis: settings.along,
        layers: cuts.slice(thread, thread + 2),
      };
      const goal = {
        tolerance: settings.tolerance,
        ofField: job.needsField || settings.fields,
        mostIterations: settings.maxIterations,
      };
      return {
        physics: job.physics,
        plan,
        materials: materials.list,
        goal,
        wantsFields: settings.fields,
        voxels: fillBlock(who, scan, new Block(plan)),
      };
    };
    const tasks = Array.from({ length: threads }, (_, thread) => taskOf(thread));
    if (fromEach(processes, Number(await helpers.isReady())).includes(0))
      return await run(given, { ...settings, threads: 1 }, job);
    for (let thread = 1; post && thread < threads; thread++)
      helpers.give({ task: tasks[thread], post, thread });

    show('finding the pores');
    const steps = solveSlab(tasks[0], post ? new Mailboxes(post, 0, processes) : processes);
    for (;;) {
      await breathe();
      signal?.throwIfAborted();
      const { done, value } = steps.next();
      if (done)
        return {
          scan,
          slabs: [value, ...(await helpers.results())],
          layers: [cuts[0], cuts[threads]],
          cuts: allCuts.filter((_, k) => k % threads === 0),
          volume,
          materials,
          census,
        };
      const progress = {
        iterations: value.iterations,
        value: job.valueOf((materials.scale * value.power) / volume, scan),
        error: value.error,
      };
      show(`iteration ${progress.iterations}, ${brief(progress.value)}, error ${brief(progress.error)}`);
      settings.onProgress(progress);
    }
  } catch (error) {
    if (error instanceof Stopped) await helpers.results();
    throw error;
  } finally {
    if (post) stop(post);
    helpers.dismiss();
    status.clear();
  }
}

/** From a few layers, so that a scan that is far too large is refused at once. */
function demandOf(scan: Scan, { who, refine, fields }: Settings, { physics }: Job): Demand {
  const layers = spread(scan.shape[2], 16);
  const pores =
    (layers.reduce((sum, z) => sum + poresIn(who, scan, z), 0) * scan.shape[2] * refine ** 3) / layers.length;
  // A voxel has its kind or its distance, its flags and its node. A field is held in single precision and then in double.
  const voxelBytes = ('distance' in scan.contents ? 9 : 6) + (fields ? 12 * (1 + FIELD_COUNT[physics]) : 0);
  return { shape: scan.shape.map((count) => count * refine), pores, voxelBytes };
}

/** Each process counts the pores in an equal part of the layers. */
function cutsOf(who: string, scan: Scan, processes: Exchange, threads: number): number[] {
  const [nx, ny, nz] = scan.shape;
  if (processes.size * threads === 1) return [0, nz];
  const pores = new Float64Array(nz).map((_, z) =>
    Math.floor((z * processes.size) / nz) === processes.rank ? poresIn(who, scan, z) : 0,
  );
  processes.sum(pores);
  return cutsFor(pores, nx * ny, processes.size * threads);
}
