import { parseXml, type XmlElement } from '@rgrove/parse-xml';
import { difference, union } from '../2d/geometry/combine';
import { meet, type Shape } from '../2d/geometry/shape';
import { warn } from '../support/warnings';
import { type Bytes, causeOf, checkLimit, FormatError, MEBIBYTE } from './bytes';
import { MOST_POINTS, outlineShape } from './outline';
import { type Piece, readPathData } from './svg-data';
import { compose, fitted, lengthOf, type Matrix, numbersIn, pathDataOf, transformed } from './svg-elements';
import { flattener } from './svg-path';
import { readText } from './text';

const WHO = 'parseSvg';

const MOST_ELEMENTS = 100_000;
const GROUPS = ['svg', 'g', 'a', 'switch', 'symbol'];
const UNDRAWN = ['text', 'flowRoot', 'image', 'foreignObject'];
const INHERITED = ['fill', 'fill-rule', 'fill-opacity', 'visibility', 'color'];
const WHITE = /^(white|#f{3}|#f{6}|rgb\((255[, ]*){3}\)|rgb\((100%[, ]*){3}\))$/i;

type Style = Record<string, string | undefined>;

/** One path, where it stands in the drawing. */
interface Figure {
  readonly pieces: Piece[];
  readonly evenOdd: boolean;
  readonly paint: 'solid' | 'white' | 'outline';
}

/**
 * A shape from a whole SVG file of up to 4 MiB: its paths and basic shapes, with their groups, clones, transforms and fill rules.
 * Lengths are the drawing's user units, and y is negated, so the shape stands as it was drawn.
 *
 * Whatever is filled is solid, except that white erases what lies under it. If there is nothing else, white is solid, or else
 * closed outlines are. A warning names what is left out, such as text.
 */
export function parseSvg(input: Bytes | string): Shape {
  const { figures, skipped } = new Drawing(readRoot(readText(WHO, input, 4 * MEBIBYTE)));
  const leading = (['solid', 'white', 'outline'] as const).find((kind) =>
    figures.some(({ paint }) => paint === kind),
  );
  if (leading !== 'outline' && figures.some(({ paint }) => paint === 'outline'))
    skipped.add('lines with no fill');
  const used = figures.filter(({ paint }) => paint === leading || (paint === 'white' && leading === 'solid'));
  const left =
    skipped.size > 0
      ? `It leaves out ${[...skipped].join(', ')}. Convert what you need to filled paths.`
      : '';
  const flatten =
    used.length > 0
      ? flattener(
          WHO,
          used.flatMap(({ pieces }) => pieces),
        )
      : undefined;

  let layers: Shape[] = [];
  for (const { pieces, evenOdd, paint } of used) {
    const shape = shapeOf(flatten?.(pieces) ?? [], evenOdd);
    if (shape && paint === leading) layers.push(shape);
    else if (shape)
      layers = layers.map((layer) => (meet(layer.bounds, shape.bounds) ? difference(layer, shape) : layer));
  }
  if (layers.length === 0)
    throw new FormatError(`${WHO}: the drawing has no filled shape and no closed outline. ${left}`.trim());
  if (left) warn('skipped', `${WHO}: not all of the drawing is solid. ${left}`);
  return union(layers);
}

/** A path that encloses nothing draws nothing. */
function shapeOf(rings: (readonly number[])[][], evenOdd: boolean): Shape | undefined {
  try {
    return outlineShape(WHO, 'drawing', rings, evenOdd ? 'evenodd' : 'nonzero');
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function readRoot(text: string): XmlElement {
  checkLimit(WHO, 'the number of tags', text.split('<', 2 * MOST_ELEMENTS + 1).length, 2 * MOST_ELEMENTS);
  // Illustrator declares entities for its namespaces and styles. None is expanded within another.
  const entities = new Map(
    [...text.matchAll(/<!ENTITY\s+(\w+)\s+"([^"<&]{0,200})"/g)].map(([, name, value]) => [
      `&${name};`,
      value,
    ]),
  );
  let root: XmlElement | null;
  try {
    root = parseXml(text.trimStart(), { resolveUndefinedEntity: (entity) => entities.get(entity) }).root;
  } catch (error) {
    throw new FormatError(
      `${WHO}: this is not well-formed XML (${causeOf(error).split('\n')[0]}). Pass the file's contents, or for path data alone use parseSvgPath.`,
    );
  }
  if (root && nameOf(root) === 'svg') return root;
  throw new FormatError(`${WHO}: the file is XML but not SVG. Save the drawing as SVG.`);
}

const nameOf = ({ name }: XmlElement): string => name.replace(/^svg:/, '');
const childrenOf = ({ children }: XmlElement): XmlElement[] =>
  children.filter((child): child is XmlElement => child.type === 'element');

function declarations(text = ''): Style {
  const pairs = text.split(';').map((each) =>
    each
      .replace('!important', '')
      .split(':', 2)
      .map((part) => part.trim()),
  );
  return Object.fromEntries(pairs.filter(([, value]) => value)) as Style;
}

/** Walks a document in the order in which it is painted. */
class Drawing {
  readonly figures: Figure[] = [];
  readonly skipped = new Set<string>();
  private readonly ids = new Map<string, XmlElement>();
  /** From style sheets, for selectors of one tag, class or id. */
  private readonly rules = new Map<string, Style>();
  private readonly viewport: number[];
  private visits = 0;
  private points = 0;

  constructor(root: XmlElement) {
    for (const stack = [root]; stack.length > 0;) {
      const element = stack.pop() as XmlElement;
      if (element.attributes.id) this.ids.set(element.attributes.id, element);
      if (nameOf(element) === 'style') this.readSheet(element.text);
      for (const child of childrenOf(element).reverse()) stack.push(child);
    }
    const box = numbersIn(root.attributes.viewBox);
    this.viewport =
      box.length === 4
        ? box.slice(2)
        : ['width', 'height'].map((name) => lengthOf(root.attributes, name, [100, 100], 100));
    this.visit(root, [1, 0, 0, -1, 0, 0], { fill: 'black' }, 0);
  }

  private readSheet(sheet: string): void {
    for (const rule of sheet
      .split('/*')
      .map((part, k) => (k > 0 ? part.slice(part.indexOf('*/') + 2) : part))
      .join('')
      .split('}')) {
      const [selectors, body] = rule.split('{');
      const style = declarations(body);
      for (const selector of selectors.split(',').map((each) => each.trim())) {
        if (/^[.#]?[\w-]+$/.test(selector))
          this.rules.set(selector, { ...this.rules.get(selector), ...style });
        else if (style.fill ?? style.display) this.skipped.add('style rules with compound selectors');
      }
    }
  }

  /** @param placedBy - The clone that brings this element in, if any. */
  private visit(
    element: XmlElement,
    outer: Matrix,
    inherited: Style,
    depth: number,
    placedBy?: XmlElement,
  ): void {
    checkLimit(WHO, 'the number of elements, with their clones,', ++this.visits, MOST_ELEMENTS);
    checkLimit(WHO, 'the depth of groups and clones', depth, 200);
    const [name, { attributes }, { viewport }] = [nameOf(element), element, this];
    const selectors = [
      name,
      ...(attributes.class?.split(/\s+/).map((each) => `.${each}`) ?? []),
      `#${attributes.id}`,
    ];
    const own = Object.assign(
      {},
      attributes,
      ...selectors.map((selector) => this.rules.get(selector)),
      declarations(attributes.style),
    ) as Style;
    if (own.display === 'none' || Number(own.opacity) === 0 || (name === 'symbol' && !placedBy)) return;
    const style = Object.fromEntries(
      INHERITED.map((key) => [key, own[key] === 'inherit' ? inherited[key] : (own[key] ?? inherited[key])]),
    );
    const data = pathDataOf(name, attributes, viewport);
    if (UNDRAWN.includes(name)) this.skipped.add(name === 'flowRoot' ? 'text' : name);
    if (data === undefined && name !== 'use' && !GROUPS.includes(name)) return;
    for (const effect of ['clip-path', 'mask'])
      if ((own[effect] ?? 'none') !== 'none') this.skipped.add(`the effect of a ${effect}`);

    let matrix = transformed(outer, own.transform);
    const isNested = depth > 0 && (name === 'svg' || name === 'symbol');
    if (name === 'use' || isNested)
      matrix = compose(matrix, [
        1,
        0,
        0,
        1,
        lengthOf(attributes, 'x', viewport),
        lengthOf(attributes, 'y', viewport),
      ]);
    if (isNested) {
      const sizes = { ...attributes, ...placedBy?.attributes };
      matrix = compose(
        matrix,
        fitted(
          attributes,
          lengthOf(sizes, 'width', viewport, viewport[0]),
          lengthOf(sizes, 'height', viewport, viewport[1]),
        ),
      );
    }
    if (data !== undefined) return this.add(data, matrix, style);
    if (name !== 'use')
      return childrenOf(element).forEach((child) => this.visit(child, matrix, style, depth + 1));
    const original = this.ids.get((attributes.href ?? attributes['xlink:href'] ?? '').replace(/^#/, ''));
    if (original) this.visit(original, matrix, style, depth + 1, element);
    else this.skipped.add('a clone of something outside the file');
  }

  private add(data: string, [a, b, c, d, e, f]: Matrix, style: Style): void {
    if (style.visibility === 'hidden' || style.visibility === 'collapse') return;
    const pieces = readPathData(WHO, data).map((piece) =>
      piece.map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]),
    );
    checkLimit(WHO, 'the number of points', (this.points += pieces.length), MOST_POINTS);
    const fill = (style.fill === 'currentColor' ? style.color : style.fill) ?? 'black';
    const isUnfilled = fill === 'none' || fill === 'transparent' || Number(style['fill-opacity']) === 0;
    if (isUnfilled && !/z/i.test(data)) return void this.skipped.add('lines with no fill');
    this.figures.push({
      pieces,
      evenOdd: style['fill-rule'] === 'evenodd',
      paint: isUnfilled ? 'outline' : WHITE.test(fill) ? 'white' : 'solid',
    });
  }
}
