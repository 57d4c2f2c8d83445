import { parseXml, type XmlElement } from '@rgrove/parse-xml';
import { causeOf, checkLimit, FormatError } from '../bytes';

export const WHO = 'parseSvg';

export const MOST_ELEMENTS = 100_000;

export function readRoot(text: string): XmlElement {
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

export const nameOf = ({ name }: XmlElement): string => name.replace(/^svg:/, '');
export const childrenOf = ({ children }: XmlElement): XmlElement[] =>
  children.filter((child): child is XmlElement => child.type === 'element');
