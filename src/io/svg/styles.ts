import type { XmlElement } from '@rgrove/parse-xml';
import { nameOf } from './document';

export type Style = Record<string, string | undefined>;

/** The properties that an element takes from its parent, of those that change what is solid. */
const INHERITED = /^(fill|stroke|marker|color$|visibility$|clip-rule$|paint-order$)/;
const MATTERS = /^(fill|stroke|marker|color|visibility|display|opacity|transform|clip|mask|filter)/;

interface Rule {
  /** Compound selectors from the element outwards, with `>` between where the next must be the parent. */
  readonly steps: readonly string[];
  readonly rank: number;
  readonly style: Style;
}

/** The plain declarations, and the important ones. */
function declarations(text = ''): Style[] {
  const pairs = text.split(';').flatMap((each) => {
    const [, name, value, mark] = /^\s*([\w-]+)\s*:(.+?)(!\s*important)?\s*$/is.exec(each) ?? [];
    return name ? [{ name: name.toLowerCase(), value: value.trim(), isImportant: mark !== undefined }] : [];
  });
  return [false, true].map((wanted) =>
    Object.fromEntries(
      pairs.filter(({ isImportant }) => isImportant === wanted).map(({ name, value }) => [name, value]),
    ),
  );
}

function matches(element: XmlElement, [step, ...outer]: readonly string[]): boolean {
  const { id, class: classes = '' } = element.attributes;
  const fits = (part: string): boolean =>
    part[0] === '#'
      ? part.slice(1) === id
      : part[0] === '.'
        ? classes.split(/\s+/).includes(part.slice(1))
        : part === '*' || part === nameOf(element);
  if (!step.split(/(?=[.#])/).every(fits)) return false;
  if (outer.length === 0) return true;
  for (let above = element.parent; above?.type === 'element'; above = above.parent) {
    if (matches(above as XmlElement, outer.slice(outer[0] === '>' ? 1 : 0))) return true;
    if (outer[0] === '>') break;
  }
  return false;
}

/** The style sheets of a drawing, for selectors of tags, classes and ids, and their children and descendants. */
export class Cascade {
  /** By the last part of their selectors. */
  private readonly rules = new Map<string, Rule[]>();
  private count = 0;

  constructor(private readonly skipped: Set<string>) {}

  read(sheet: string): void {
    const plain = sheet
      .replace(/\/\*.*?(\*\/|$)/gs, '')
      .replace(/@media[^{]*\{(?:[^{}]*\{[^{}]*\})*[^{}]*\}|@import[^;]*;/g, (rule) => {
        if (!/^@media[^{]*(print|dark)/.test(rule))
          this.skipped.add(`styles from ${rule.split(/[\s({]/)[0]}`);
        return '';
      });
    for (const [selectors, body] of plain.split('}').map((rule) => rule.split('{'))) {
      const styles = declarations(body);
      if (!styles.some((style) => Object.keys(style).some((name) => MATTERS.test(name)))) continue;
      for (const selector of selectors.split(',').map((each) => each.trim().replace(':root', 'svg'))) {
        const steps = selector.replaceAll('>', ' > ').split(/\s+/).reverse();
        if (steps.length > 8 || !steps.every((step) => /^(>|[\w*.#-]+)$/.test(step))) {
          if (!/:(hover|focus|active)/.test(selector))
            this.skipped.add(`the style rule '${selector.slice(0, 40)}'`);
          continue;
        }
        const parts = steps.flatMap((step) => step.split(/(?=[.#])/));
        const specificity = parts.reduce(
          (sum, [first]) => sum + ({ '#': 1e4, '.': 100, '*': 0, '>': 0 }[first] ?? 1),
          0,
        );
        const key = steps[0].split(/(?=[.#])/).at(-1) as string;
        if (!this.rules.has(key)) this.rules.set(key, []);
        styles.forEach((style, k) =>
          this.rules.get(key)?.push({ steps, style, rank: (k * 1e6 + specificity) * 1e7 + this.count++ }),
        );
      }
    }
  }

  /** An element's attributes under its rules and its own style, on top of what it inherits. */
  styleOf(element: XmlElement, parent: Style): Style {
    const { attributes } = element;
    const keys = [
      '*',
      nameOf(element),
      `#${attributes.id}`,
      ...(attributes.class?.split(/\s+/).map((each) => `.${each}`) ?? []),
    ];
    const own = declarations(attributes.style).map((style, k) => ({ style, rank: (k + 0.9) * 1e13 }));
    const ranked = [
      ...keys.flatMap((key) => this.rules.get(key) ?? []).filter(({ steps }) => matches(element, steps)),
      ...own,
    ].sort((a, b) => a.rank - b.rank);
    const style: Style = Object.fromEntries(Object.entries(parent).filter(([name]) => INHERITED.test(name)));
    for (const layer of [attributes, ...ranked.map((rule) => rule.style)])
      for (const [name, value] of Object.entries(layer))
        style[name] = value === 'inherit' ? parent[name] : value;
    return style;
  }
}

/** An opacity, as a number or a percentage. */
export function fractionOf(text = '1'): number {
  const fraction = parseFloat(text) / (text.includes('%') ? 100 : 1);
  return Number.isNaN(fraction) ? 1 : Math.min(Math.max(fraction, 0), 1);
}
