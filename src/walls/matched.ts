import type { Axes } from '../axis/axis';
import { calibratedWidth, remembered, tabulated, wallErrors } from './calibration';
import { Channel, type Scheme, SIGMA } from './channel';
import { checkLayer, type Edge, type Extent, THINNEST } from './edge';
import { FIRST_ENTRY, MATCHED_TABLE } from './matched-table';
import { OVERREACH, type Profile, ProfileTable } from './profile-table';
import { SMOOTH_STEPS } from './profiles';

const { abs, ceil, exp, log, max, min, PI, sqrt } = Math;
const { erf } = SMOOTH_STEPS;

/** With more cells than this across the layer, the grid no longer matters, and the profile just scales. */
const RESOLVED = 4;

/** The lobe's standard deviation over its distance from the wall, and the deviations at which it is cut off. */
const [SPREAD, CUT] = [0.7, 4.5];

/** Bodies with the same eta share a table, which then stays in the processor's cache. */
const edges = new WeakMap<Axes, { key: string; edge: Edge }>();

/** Layers are tabulated at `2^(k / ENTRIES)` cells. */
export const ENTRIES = 4;

/** The least number of nodes in the channel that the mask is matched on. */
const CHANNEL = 160;

const cutoff = (nodes: number): number => (ceil(nodes / 3) - 1 / 2) / nodes;

const lobePlace = (layer: number): number => sqrt(1 + 6.25 * layer * layer);

/**
 * `chi = erfc(sqrt(pi) (d + s) / w) / 2 - a (l / p)^2 exp(-((d / p - 1) / 0.7)^2 / 2)`, with l, w and s in cells of size h. It ends
 * where the drag that is left is about 1e-6 of `nu / h^2`, as a moving body pays for each node under it.
 */
function profile(layer: number, width: number, shift: number, lobe: number, h = 1): Profile & Extent {
  const place = lobePlace(layer);
  const tail = min(sqrt(log(1e5 / min(layer, 1) ** 2) / PI), erf.cut);
  return {
    full: h * min(-shift - 2 * width, place * (1 - CUT * SPREAD)),
    clear: h * max(-shift + tail * width, place * (1 + CUT * SPREAD)),
    shift: -h * shift,
    width: h * width,
    chi: (d) =>
      erf.value((d / h + shift) / width) -
      lobe * (layer / place) ** 2 * exp(-(((d / (h * place) - 1) / SPREAD) ** 2) / 2),
  };
}

/** The s and a that leave the wall neither offset nor excess flux, by Broyden's method. */
export function match(scheme: Scheme, layer: number, cells: number): readonly number[] {
  return remembered(`matched ${scheme} ${layer} ${cells}`, () => {
    const width = calibratedWidth(layer, cells);
    // Any such number of nodes has nearly the cutoff of the least.
    const quarter = 3 * ceil(max((CHANNEL - 4) / 12, width + 2, 1.5 * lobePlace(layer) + 2 * SIGMA)) + 1;
    const channel = new Channel(scheme, 4 * quarter);
    const errors = (s: number, a: number): number[] =>
      wallErrors(channel, quarter, 4, layer, profile(layer, width, s, a).chi);
    const plain = errors(0, 0);
    let [s, a] = [-plain[0], 0.08];
    let now = errors(s, a);
    // A shift moves the wall and leaves its excess as it is.
    const slopes = errors(s, a + 0.02).map((value, k) => [1 - k, (value - now[k]) / 0.02]);
    for (let iteration = 0; iteration < 20 && abs(now[0]) + abs(now[1]) > 1e-6; iteration++) {
      const [[p, q], [r, t]] = slopes;
      const step = [q * now[1] - t * now[0], r * now[0] - p * now[1]].map((value) => value / (p * t - q * r));
      now = errors((s += step[0]), (a += step[1]));
      slopes.forEach((row, k) =>
        step.forEach((value, j) => (row[j] += (now[k] * value) / (step[0] ** 2 + step[1] ** 2))),
      );
    }
    return [s, a];
  });
}

/** For the usual widths, s and a are kept in a table, as finding them would be most of a small solve. */
function lookUp(scheme: Scheme, layer: number, cells: number): readonly number[] {
  const row =
    scheme === 'fourier' && MATCHED_TABLE[cells]?.[Math.round(ENTRIES * Math.log2(layer)) - FIRST_ENTRY];
  return row || match(scheme, layer, cells);
}

/**
 * The calibrated mask, less a slight lobe of negative drag just outside the wall. A smooth wall lets the fluid slip under a
 * pressure gradient, at order `h^2`, and the lobe cancels that. The operator stays positive, as it has a positive solution.
 */
export function matchedEdge(grid: Axes, layer: number, scheme: Scheme, cells: number): Edge {
  checkLayer(grid, layer);
  const key = [layer, scheme, cells].join();
  let last = edges.get(grid);
  if (last?.key !== key) edges.set(grid, (last = { key, edge: createEdge(grid, layer, scheme, cells) }));
  return last.edge;
}

function createEdge(grid: Axes, layer: number, scheme: Scheme, cells: number): Edge {
  const [shift, lobe] = [0, 1].map((k) => tabulated(ENTRIES, (inCells) => lookUp(scheme, inCells, cells)[k]));
  // The 2/3 rule rounds to a whole mode, which makes an axis act a little coarser or finer than the channel does.
  const normalSpacing = grid.shape.map((n) => (scheme === 'fourier' ? cutoff(CHANNEL) / cutoff(n) : 1));
  const profileAt = (spacing: number): Profile & Extent => {
    const h = max(spacing, layer / RESOLVED);
    const inCells = max(layer / h, THINNEST);
    return profile(inCells, calibratedWidth(inCells, cells), shift(inCells), lobe(inCells), h);
  };
  const table = new ProfileTable(min(...grid.spacing), profileAt);
  return {
    // The wave that a grid holds least well across an oblique wall lies in a corner of its square of modes.
    normalSpacing,
    blocksThinParts: grid.axes.length > 1,
    extent(spacing) {
      const { full, clear, shift, width } = profileAt(spacing);
      const next = profileAt(OVERREACH * spacing);
      return { full: min(full, next.full), clear: max(clear, next.clear), shift, width };
    },
    writeChi: (node) => table.writeChi(node),
  };
}
