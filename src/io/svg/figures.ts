import type { XmlElement } from '@rgrove/parse-xml';
import { checkLimit, FormatError } from '../bytes';
import { MOST_POINTS } from '../outline';
import { childrenOf, MOST_ELEMENTS, nameOf, WHO } from './document';
import {
  compose,
  fitted,
  IDENTITY,
  lengthOf,
  type Matrix,
  numbersIn,
  originOf,
  pathDataOf,
  shifted,
  transformed,
} from './elements';
import { Palette, type Tone } from './paint';
import { type Piece, readPathData } from './path-data';
import { Cascade, fractionOf, type Style } from './styles';

/** One path, in its own coordinates. */
export interface Figure {
  readonly pieces: Piece[];
  readonly matrix: Matrix;
  readonly style: Style;
  readonly fill: Tone;
  readonly stroke: Tone;
  readonly strokeWidth: number;
  /** It shows only within each of these, and each is the union of some figures. */
  readonly clips: readonly Clip[];
}

export type Clip = readonly Figure[];

/** What an element takes from those around it. */
interface Context {
  readonly matrix: Matrix;
  readonly style: Style;
  readonly opacity: number;
  readonly viewport: readonly number[];
  readonly clips: readonly Clip[];
  readonly depth: number;
  /** Where its figures go. */
  readonly out: Figure[];
}

const GROUPS = ['svg', 'g', 'a', 'switch', 'symbol'];
const UNDRAWN: Style = { text: 'text', flowRoot: 'text', image: 'image', foreignObject: 'foreignObject' };
const EFFECTS = ['mask', 'filter', 'marker', 'marker-start', 'marker-mid', 'marker-end'];

const isSet = (value = 'none'): boolean => value.trim() !== 'none';

/** The figures of a document, in the order in which a browser paints them. */
export class Figures {
  readonly all: Figure[] = [];
  /** What is not read as a browser would show it. */
  readonly skipped = new Set<string>();
  private readonly ids = new Map<string, XmlElement>();
  private readonly cascade = new Cascade(this.skipped);
  private readonly palette = new Palette((reference) => this.find(reference), this.cascade, this.skipped);
  private visits = 0;
  private points = 0;

  /** @param viewport - The size that percentages are of. */
  constructor(root: XmlElement, viewport: readonly number[]) {
    for (const stack = [root]; stack.length > 0;) {
      const element = stack.pop() as XmlElement;
      if (element.attributes.id && !this.ids.has(element.attributes.id))
        this.ids.set(element.attributes.id, element);
      if (nameOf(element) === 'style') this.cascade.read(element.text);
      for (const child of childrenOf(element).reverse()) stack.push(child);
    }
    this.visit(root, {
      matrix: [1, 0, 0, -1, 0, 0],
      style: { fill: 'black' },
      opacity: 1,
      viewport,
      clips: [],
      depth: 0,
      out: this.all,
    });
  }

  private find(reference = ''): XmlElement | undefined {
    return this.ids.get(/^(?:url\(\s*['"]?)?#([^'")]*)/.exec(reference.trim())?.[1] ?? '');
  }

  /** @param placedBy - The clone that brings this element in, if any. */
  private visit(element: XmlElement, outer: Context, placedBy?: XmlElement): void {
    checkLimit(WHO, 'the number of elements, with their clones,', ++this.visits, MOST_ELEMENTS);
    checkLimit(WHO, 'the depth of groups and clones', outer.depth, 200);
    const [name, { attributes }] = [nameOf(element), element];
    const style = this.cascade.styleOf(element, outer.style);
    const opacity = outer.opacity * fractionOf(style.opacity);
    if (!isSet(style.display ?? '') || opacity === 0 || (name === 'symbol' && !placedBy)) return;
    if (UNDRAWN[name] && (name === 'image' || element.text.trim())) this.skipped.add(UNDRAWN[name]);
    const data = pathDataOf(name, { ...attributes, ...style, d: attributes.d }, outer.viewport);
    if (data === undefined && name !== 'use' && !GROUPS.includes(name)) return;
    for (const effect of EFFECTS)
      if (isSet(style[effect])) this.skipped.add(`the effect of a ${effect.split('-')[0]}`);

    let context: Context = {
      ...outer,
      style,
      opacity,
      depth: outer.depth + 1,
      matrix: this.placed(outer, style),
    };
    const isNested = outer.depth > 0 && (name === 'svg' || name === 'symbol');
    if (name === 'use' || isNested)
      context = {
        ...context,
        matrix: shifted(
          context.matrix,
          lengthOf(attributes, 'x', outer.viewport),
          lengthOf(attributes, 'y', outer.viewport),
        ),
      };
    context = this.clipped(context);
    if (isNested) context = this.nested(context, attributes, { ...attributes, ...placedBy?.attributes });
    if (data !== undefined) return this.add(data, context);
    if (name === 'use') {
      const original = this.find(attributes.href ?? attributes['xlink:href']);
      return original
        ? this.visit(original, context, element)
        : void this.skipped.add('a clone of something outside the file');
    }
    const children = childrenOf(element);
    for (const child of name === 'switch' ? children.filter(isChosen).slice(0, 1) : children)
      this.visit(child, context);
  }

  private placed({ matrix, viewport }: Context, style: Style): Matrix {
    if (!isSet(style.transform)) return matrix;
    if (/fill|stroke|content|border/.test(style['transform-box'] ?? ''))
      throw new FormatError(
        `${WHO}: transform-box: ${style['transform-box']} cannot be read. Save the drawing as plain SVG.`,
      );
    const [x, y] = originOf(style['transform-origin'] ?? '0 0', viewport);
    return shifted(transformed(shifted(matrix, x, y), style.transform), -x, -y);
  }

  private clipped(context: Context): Context {
    checkLimit(WHO, 'the depth of clips', context.depth, 200);
    const path = this.find(context.style['clip-path']);
    if (!path || path.attributes.clipPathUnits === 'objectBoundingBox') {
      if (isSet(context.style['clip-path']))
        this.skipped.add('a clip that is relative to its object, or that is not in the file');
      return context;
    }
    const style = this.cascade.styleOf(path, {});
    const inner = this.clipped({
      ...context,
      style,
      opacity: 1,
      clips: [],
      out: [],
      depth: context.depth + 1,
      matrix: this.placed(context, style),
    });
    for (const child of childrenOf(path)) this.visit(child, inner);
    return { ...context, clips: [...context.clips, inner.out] };
  }

  /** A viewport of its own, which hides what lies outside it. */
  private nested(context: Context, attributes: Style, sizes: Style): Context {
    const [width, height] = ['width', 'height'].map((name, axis) =>
      lengthOf(sizes, name, context.viewport, context.viewport[axis]),
    );
    const frame: Figure[] = [];
    this.add(`M0 0H${width}V${height}H0Z`, { ...context, style: {}, clips: [], out: frame });
    const box = numbersIn(attributes.viewBox);
    return {
      ...context,
      matrix: compose(context.matrix, box.length === 4 ? fitted(attributes, width, height) : IDENTITY),
      viewport: box.length === 4 ? box.slice(2) : [width, height],
      clips: /visible|auto/.test(context.style.overflow ?? '') ? context.clips : [...context.clips, frame],
    };
  }

  private add(data: string, { matrix, style, opacity, viewport, clips, out }: Context): void {
    if (style.visibility === 'hidden' || style.visibility === 'collapse') return;
    const pieces = readPathData(WHO, data);
    checkLimit(WHO, 'the number of points', (this.points += pieces.length), MOST_POINTS);
    const [fill, stroke] = (['fill', 'stroke'] as const).map((property) =>
      this.palette.toneOf(style, property, opacity),
    );
    const isFixed = style['vector-effect'] === 'non-scaling-stroke';
    const strokeWidth =
      stroke === 'none'
        ? 0
        : lengthOf(style, 'stroke-width', viewport, 1) / (isFixed ? stretchOf(matrix) : 1);
    if (pieces.length > 0 && stretchOf(matrix) > 0)
      out.push({ pieces, matrix, style, fill, stroke, strokeWidth, clips });
  }
}

/** How much a matrix enlarges, on the whole. */
export function stretchOf([a, b, c, d]: Matrix): number {
  return Math.sqrt(Math.abs(a * d - b * c));
}

/** A switch draws its first child that asks for no extension, and for no language but English. */
function isChosen(child: XmlElement): boolean {
  const { requiredExtensions, systemLanguage = 'en' } = child.attributes;
  return (
    requiredExtensions === undefined &&
    /\ben\b/.test(systemLanguage) &&
    !['title', 'desc', 'metadata'].includes(nameOf(child))
  );
}
