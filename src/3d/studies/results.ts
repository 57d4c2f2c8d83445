import { format, formatMean, RunRecord, summarize } from '../../analysis/run-record';
import type { Statistics } from '../../analysis/statistics';
import type { State } from '../../time/equation';
import type { SpectralNS3D } from '../flow/spectral-ns3d';
import type { Setup } from './setup';

/** The forces along x, y and z, over `speed^2 area / 2`. */
export interface Coefficients {
  readonly cd: number;
  readonly cl: number;
  readonly cs: number;
}

/** The coefficients are sums over the bodies. */
export interface SteadyResult extends Coefficients {
  readonly bodies: readonly Coefficients[];
  toString(): string;
}

export interface UnsteadyResult {
  /** Sums over the bodies. */
  readonly cd: Statistics;
  readonly cl: Statistics;
  readonly cs: Statistics;
  /** The forces repeat; they have settled; they had done neither by `to`; or an observer ended the run before that. */
  readonly outcome: 'periodic' | 'steady' | 'irregular' | 'stopped';
  /** The span of time that the statistics cover. It is a whole period if the forces repeat. */
  readonly from: number;
  readonly to: number;
  /** The frequency of the forces across the stream, times `length / speed`. It is 0 unless they repeat. */
  readonly strouhal: number;
  readonly history: { readonly [Name in keyof Coefficients | 't']: readonly number[] };
  toString(): string;
}

const NAMES = ['cd', 'cl', 'cs'] as const;

export function coefficientsOf(
  { speed, area, bodies }: Setup,
  flow: SpectralNS3D,
  state: State,
): SteadyResult {
  const each = bodies.map((_, b) => {
    const [cd, cl, cs] = flow
      .load(state, flow.penalties[b])
      .force.map((force) => force / ((speed * speed * area) / 2));
    return { cd, cl, cs };
  });
  const [cd, cl, cs] = NAMES.map((name) => each.reduce((sum, body) => sum + body[name], 0));
  return {
    cd,
    cl,
    cs,
    bodies: each,
    toString: () => `steady: Cd ${format(cd)}, Cl ${format(cl)}, Cs ${format(cs)}`,
  };
}

/** The forces of a run. */
export class Recording extends RunRecord {
  private readonly history: Record<keyof Coefficients, number[]> = { cd: [], cl: [], cs: [] };

  constructor(
    private readonly setup: Setup,
    private readonly flow: SpectralNS3D,
  ) {
    super(setup);
  }

  /** @param end - The time that the run was heading for. */
  result(state: State, end: number): UnsteadyResult {
    const verdict = this.conclude(state, end);
    const { outcome, from, to, frequency } = verdict;
    const [cd, cl, cs] = NAMES.map((name) => summarize(this.t, this.history[name], verdict));
    const strouhal = (frequency * this.setup.length) / this.setup.speed;
    const text =
      `${outcome}: mean Cd ${formatMean(cd, verdict)}, mean Cl ${formatMean(cl, verdict)}, mean Cs ${formatMean(cs, verdict)}` +
      (outcome === 'periodic' ? `, Strouhal number ${format(strouhal)}` : '');
    return {
      cd,
      cl,
      cs,
      outcome,
      from,
      to,
      strouhal,
      history: structuredClone({ t: this.t, ...this.history }),
      toString: () => text,
    };
  }

  protected sample(state: State): void {
    const now = coefficientsOf(this.setup, this.flow, state);
    for (const name of NAMES) this.history[name].push(now[name]);
  }

  /** Both forces across the stream count as lifts. */
  protected forces(): (readonly number[])[] {
    const { cd, cl, cs } = this.history;
    return [cl, cd, cs];
  }

  protected carried(): number[][][] {
    return [];
  }
}
