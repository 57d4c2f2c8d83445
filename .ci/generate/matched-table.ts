// Writes the table of the default matched mask: npx tsx .ci/generate/matched-table.ts. A test checks that it is up to date.
import { writeFileSync } from 'node:fs';
import { THINNEST } from '../../src/walls/edge';
import { ENTRIES, match } from '../../src/walls/matched';

// Cubic interpolation reads one entry below the thinnest layer, and two above the thickest, of four cells.
const [first, last] = [Math.floor(ENTRIES * Math.log2(THINNEST)) - 1, 2 * ENTRIES + 2];
const tableOf = (cells: number): string =>
  Array.from({ length: last - first + 1 }, (_, k) => match('fourier', 2 ** ((first + k) / ENTRIES), cells))
    .map((row) => `    [${row.map((value) => +value.toPrecision(10)).join(', ')}],\n`)
    .join('');
writeFileSync(
  'src/walls/matched-table.ts',
  `// Written by .ci/generate/matched-table.ts.

export const FIRST_ENTRY = ${first};

/** The shift and the lobe of the matched mask, for each width and layer. */
export const MATCHED_TABLE: Readonly<Record<number, readonly (readonly number[])[] | undefined>> = {
${[2, 2.5].map((cells) => `  ${cells}: [\n${tableOf(cells)}  ],\n`).join('')}};
`,
);
