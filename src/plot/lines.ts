import { MINUS } from '../support/characters';
import { checkOptions, finite, flag, integer, listOf, refuse } from '../support/checks';
import { type PlotAxisOptions, ChartAxis } from './chart-axis';
import { boxLines } from './scene';
import { element, linesElement, short, svgDocument, textElement } from './svg';
import type { Tick } from './ticks';

export interface Series {
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
  /** Its name in the legend. */
  label?: string;
  /** Default 'solid'. */
  line?: 'solid' | 'dashed' | 'none';
  /** Default: true for up to 30 points. */
  markers?: boolean;
  /** Series with the same number, from 0, share a colour and a marker. Default: its place in the list. */
  style?: number;
}

export interface LinePlotOptions {
  title?: string;
  x?: PlotAxisOptions;
  y?: PlotAxisOptions;
  /** On a log-log plot, reference lines of these slopes: -2 for second order against N. */
  slopes?: readonly number[];
  /** Of the plotting area, in pixels. Defaults 440 and 330. */
  width?: number;
  height?: number;
}

/** The palette of Okabe and Ito, which stays distinct to colour-blind readers. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const MARKERS = [
  'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'm-3-3h6v6h-6z',
  'm0-4.5l4 7h-8z',
  'm0-4.5l4 4.5l-4 4.5l-4-4.5z',
  'm0 4.5l4-7h-8z',
];
const DASHES = { solid: undefined, dashed: '6 4', none: undefined };
const [LEFT, TOP, FONT] = [80, 40, 13];

/** A line plot as SVG, with linear or logarithmic axes and a legend beside it. */
export function plotLines(series: Series | readonly Series[], options: LinePlotOptions = {}): string {
  checkOptions('plotLines', options, ['title', 'x', 'y', 'slopes', 'width', 'height']);
  const all = listOf(series).map(readSeries);
  const width = integer('plotLines', 'width', options.width ?? 440, 50, 8192);
  const height = integer('plotLines', 'height', options.height ?? 330, 50, 8192);
  const x = new ChartAxis(
    'x',
    options.x ?? {},
    all.flatMap((one) => one.x),
    [LEFT, LEFT + width],
  );
  const y = new ChartAxis(
    'y',
    options.y ?? {},
    all.flatMap((one) => one.y),
    [TOP + height, TOP],
  );

  const curves = all.map((one) =>
    drawSeries(
      one,
      one.x.map((value, k) => [x.place(value), y.place(one.y[k])]),
    ),
  );
  const named = all.filter(({ label }) => label !== '');
  const legend = named.map((one, k) => {
    const [left, level] = [LEFT + width + 14, TOP + 8 + 19 * k];
    const sample =
      drawSeries({ ...one, markers: false }, [
        [left, level],
        [left + 28, level],
      ]) + drawSeries(one, [[left + 14, level]]);
    return sample + textElement({ text: one.label, x: left + 34, y: level, size: FONT, anchor: 'start' });
  });
  const legendWidth = Math.max(24, ...named.map(({ label }) => 56 + Math.ceil(0.56 * FONT * label.length)));
  // A nested svg element clips what leaves the plotting area, with no id that could clash in a page.
  const area = { x: LEFT, y: TOP, width, height, viewBox: `${LEFT} ${TOP} ${width} ${height}` };
  return svgDocument(LEFT + width + legendWidth, TOP + Math.max(height + 52, 19 * named.length + 8), [
    ...drawAxes(x, y, width, height),
    element('svg', area, [...drawSlopes(options.slopes ?? [], x, y), ...curves].join('\n')),
    ...legend,
    textElement({
      text: options.title ?? '',
      x: LEFT + width / 2,
      y: TOP / 2,
      size: FONT + 2,
      anchor: 'middle',
    }),
  ]);
}

type Drawn = Required<Series> & { x: number[]; y: number[] };

function readSeries(series: Series, index: number): Drawn {
  const who = `plotLines series ${index}`;
  checkOptions(who, series, ['x', 'y', 'label', 'line', 'markers', 'style']);
  const { x, y, label = '', line = 'solid' } = series;
  if (x?.length === undefined || x.length !== y?.length)
    refuse(who, 'x and y', 'lists of one length', [x?.length, y?.length]);
  if (!Object.hasOwn(DASHES, line)) refuse(who, 'line', "'solid', 'dashed' or 'none'", line);
  const markers = flag(who, 'markers', series.markers ?? (x.length <= 30 || line === 'none'));
  const style = integer(who, 'style', series.style ?? index, 0);
  return { x: Array.from(x), y: Array.from(y), label: String(label), line, markers, style };
}

function drawSeries({ line, markers, style }: Drawn, points: number[][]): string {
  const stroke = COLORS[style % COLORS.length];
  const shown = points.map((point) => (point.every(Number.isFinite) ? point.map(short).join(' ') : ''));
  const path = shown.map((point, k) => point && `${shown[k - 1] ? 'L' : 'M'}${point}`).join('');
  const marks = shown.map((point) => point && `M${point}${MARKERS[style % MARKERS.length]}`).join('');
  const common = { stroke, 'stroke-width': 1.5, 'stroke-linejoin': 'round' };
  return (
    (line === 'none'
      ? ''
      : element('path', { d: path, ...common, fill: 'none', 'stroke-dasharray': DASHES[line] })) +
    (markers ? element('path', { d: marks, ...common, fill: line === 'solid' ? stroke : 'white' }) : '')
  );
}

function drawAxes(x: ChartAxis, y: ChartAxis, width: number, height: number): string[] {
  const [right, bottom] = [LEFT + width, TOP + height];
  const major = ({ ticks }: ChartAxis): Tick[] => ticks.filter(({ text }) => text !== '');
  const length = ({ text }: Tick): number => (text === '' ? 3 : 6);
  const label = ({ text, power }: Tick, px: number, py: number, anchor: 'middle' | 'end'): string => {
    const raised =
      power === undefined
        ? ''
        : element('tspan', { dy: -6, 'font-size': 10 }, String(power).replace('-', MINUS));
    return textElement({ text, x: px, y: py, size: FONT, anchor }, {}, raised);
  };
  const middle = TOP + height / 2;
  return [
    linesElement(
      major(x).flatMap(({ fraction }) => [x.at(fraction), TOP, x.at(fraction), bottom]),
      '#e6e6e6',
    ),
    linesElement(
      major(y).flatMap(({ fraction }) => [LEFT, y.at(fraction), right, y.at(fraction)]),
      '#e6e6e6',
    ),
    linesElement([
      ...boxLines(LEFT, TOP, width, height),
      ...x.ticks.flatMap((tick) => [x.at(tick.fraction), bottom, x.at(tick.fraction), bottom - length(tick)]),
      ...y.ticks.flatMap((tick) => [LEFT, y.at(tick.fraction), LEFT + length(tick), y.at(tick.fraction)]),
    ]),
    ...major(x).map((tick) => label(tick, x.at(tick.fraction), bottom + 15, 'middle')),
    ...major(y).map((tick) => label(tick, LEFT - 6, y.at(tick.fraction), 'end')),
    textElement({ text: x.label, x: LEFT + width / 2, y: bottom + 37, size: FONT + 1, anchor: 'middle' }),
    textElement(
      { text: y.label, x: 14, y: middle, size: FONT + 1, anchor: 'middle' },
      { transform: `rotate(-90 14 ${middle})` },
    ),
  ];
}

/** Reference lines fan out from one point in the lower corner that converging data leaves empty. */
function drawSlopes(slopes: readonly number[], x: ChartAxis, y: ChartAxis): string[] {
  if (slopes.length > 0 && !(x.log && y.log)) {
    throw new RangeError('plotLines: slopes need a log-log plot. Set log on both axes.');
  }
  const decades = ({ range }: ChartAxis): number => Math.log10(range[1] / range[0]);
  const steepness = slopes.map(
    (slope) => (Math.abs(finite('plotLines', 'each slope', slope)) * decades(x)) / decades(y),
  );
  const run = Math.min(0.4, 0.26 / Math.max(...steepness));
  return slopes.map((slope, k) => {
    const [from, toward] = slope <= 0 ? [0.04, 1] : [0.96, -1];
    const [endX, endY] = [x.at(from + toward * run), y.at(0.3 - run * steepness[k])];
    const text = `slope ${String(slope).replace('-', MINUS)}`;
    const label = {
      text,
      x: endX + 5 * toward,
      y: endY,
      size: FONT - 1,
      anchor: toward > 0 ? 'start' : 'end',
    } as const;
    return (
      linesElement([x.at(from), y.at(0.3), endX, endY], '#666666') + textElement(label, { fill: '#666666' })
    );
  });
}
