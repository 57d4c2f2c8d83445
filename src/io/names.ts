import { refuse } from '../support/checks';
import { isField } from '../support/field';

/** The entries of `{ name: value }`, of which there must be at least one. */
export function namedEntries<T>(who: string, named: Record<string, T>): [string, T][] {
  const isRecord = typeof named === 'object' && named !== null && !Array.isArray(named) && !isField(named);
  const entries = isRecord ? Object.entries(named) : [];
  if (entries.length === 0 || entries.some(([name]) => name === '')) {
    refuse(who, 'the data', 'an object of one or more named parts, such as { u, v }', named);
  }
  return entries;
}
