import type { XmlElement } from '@rgrove/parse-xml';
import { color } from 'd3-color';
import { luma } from '../picture';
import { childrenOf, nameOf } from './document';
import { type Cascade, fractionOf, type Style } from './styles';

/** What a paint does to the page. A `middle` tone is solid, unless it is the ground of a dark shape or a mark on one. */
export type Tone = 'dark' | 'middle' | 'light' | 'none';

/** How much darker than the page a paint must be to be dark, and to be more than light. */
const [DARK, FAINT] = [0.5, 0.2];

/** Turns fills and strokes into tones. */
export class Palette {
  constructor(
    private readonly find: (reference?: string) => XmlElement | undefined,
    private readonly cascade: Cascade,
    private readonly skipped: Set<string>,
  ) {}

  /** @param opacity - Of the element and its groups. */
  toneOf(style: Style, property: 'fill' | 'stroke', opacity: number): Tone {
    const paint = (style[property] ?? 'none').trim();
    const tones = new Set(
      this.inksOf(paint, style).map(([light, alpha]) =>
        tone(light, alpha * opacity * fractionOf(style[`${property}-opacity`])),
      ),
    );
    if (tones.size <= 1) return [...tones][0] ?? 'none';
    if (!tones.has('dark') && !tones.has('middle')) return 'light';
    if (tones.has('light') || tones.has('none'))
      this.skipped.add('the light part of a gradient, which is taken as solid');
    return 'dark';
  }

  /** The lightness and the alpha of each colour in a paint. */
  private inksOf(paint: string, style: Style): number[][] {
    if (paint === 'none') return [];
    if (!paint.startsWith('url')) return [this.inkOf(paint, style)];
    let server = this.find(paint);
    for (let hops = 0; server && childrenOf(server).length === 0 && hops < 9; hops++)
      server = this.find(server.attributes.href ?? server.attributes['xlink:href']);
    if (!server) return this.inksOf(paint.replace(/^url[^)]*\)?\s*/, '') || 'none', style);
    if (nameOf(server).endsWith('Gradient'))
      return childrenOf(server)
        .filter((stop) => nameOf(stop) === 'stop')
        .map((stop) => {
          const own = this.cascade.styleOf(stop, style);
          const [light, alpha] = this.inkOf(own['stop-color'] ?? 'black', own);
          return [light, alpha * fractionOf(own['stop-opacity'])];
        });
    this.skipped.add('the gaps in a pattern, which is taken as solid');
    return [[0, 1]];
  }

  private inkOf(name: string, style: Style): number[] {
    // d3 knows only the older syntax, with commas, and an alpha that is a number.
    const text = (/^currentcolor$/i.test(name) ? (style.color ?? 'black') : name)
      .replace(/\s*icc-color.*/, '')
      .replace(/^(rgb|hsl)a?\((.*)\)$/i, (_, kind: string, list: string) => {
        const [a, b, c, alpha] = list
          .trim()
          .replace('deg', '')
          .split(/[\s,/]+/);
        return `${kind}a(${a},${b},${c},${fractionOf(alpha)})`;
      });
    const ink = color(text)?.rgb();
    if (!ink) this.skipped.add(`the colour '${name.slice(0, 40)}', which is taken as black`);
    return ink ? [luma(ink.r, ink.g, ink.b) / 255 || 0, ink.opacity] : [0, 1];
  }
}

function tone(light: number, alpha: number): Tone {
  const onWhite = alpha * (1 - light);
  return onWhite >= DARK ? 'dark' : onWhite >= FAINT ? 'middle' : alpha * light > 1 - DARK ? 'light' : 'none';
}
