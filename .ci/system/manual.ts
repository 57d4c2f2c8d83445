// Holds the manual to what it says. Every ts block is a whole program, and an output block after one, or after a command, is what it prints.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

export const BLOCK = /^```ts\n(.*?)^```\n(?:\n```output\n(.*?)^```\n)?/gms;
export const COMMAND = /^(```sh\nnpx volume-penalization (.*)\n```\n\n```output\n)([^`]*)/gm;
const NUMBER = /-?\d+(?:\.(\d+))?(?:e([+-]?\d+))?/g;

const tool = (name: string): string => resolve('node_modules/.bin', name);
const read = (path: string): string => readFileSync(path, 'utf8');

export function pagesIn(root: string): string[] {
  const docs = readdirSync(`${root}/docs`, { recursive: true, encoding: 'utf8' });
  return ['README.md', ...docs.filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];
}

export const isWritten = (page: string): boolean => !page.startsWith('docs/api/');

/** The examples, and the files that the manual reads. */
export function copyExamples(folder: string): void {
  cpSync('examples', folder, {
    recursive: true,
    filter: (path) => !/examples\/(browser|paper|validation|figures)/.test(path),
  });
  runProgram(folder, 'make-rock.ts');
}

export function runCommand(folder: string, program: string, line: string): string {
  return execFileSync(program, line.split(' '), { cwd: folder, encoding: 'utf8', timeout: 600_000 });
}

export function runProgram(folder: string, name: string, ...args: string[]): string {
  const start = performance.now();
  const printed = execFileSync(tool('tsx'), [name, ...args], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 600_000,
  });
  console.log(`  ${name}, ${((performance.now() - start) / 1000).toFixed(0)} s`);
  assert.doesNotMatch(printed, /NaN|undefined/);
  return printed;
}

/** The words must be the same, and each number but for the rounding of its last decimal. */
function expectOutput(name: string, printed: string, expected: string): void {
  const message = `${name} printed\n${printed}where the manual has\n${expected}`;
  assert.equal(printed.replace(NUMBER, '#'), expected.replace(NUMBER, '#'), message);
  const found = printed.match(NUMBER) ?? [];
  [...expected.matchAll(NUMBER)].forEach(([text, decimals, exponent = '0'], k) => {
    const unit = decimals ? 10 ** (+exponent - decimals.length) : 0;
    assert.ok(Math.abs(+found[k] - +text) <= 1.001 * unit, message);
  });
}

export function runManual(folder: string): void {
  copyExamples(folder);
  const blocks = pagesIn('.')
    .filter(isWritten)
    .flatMap((page) =>
      [...read(page).matchAll(BLOCK)].map(([, code, output], k) => {
        const name = `${page.replace(/\W/g, '-')}-${k + 1}.ts`;
        writeFileSync(`${folder}/${name}`, code);
        return { name, output };
      }),
    );
  assert.ok(blocks.some(({ output }) => output));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2023'],
    types: ['node'],
  };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions, include: ['*.ts'] }));
  execFileSync(tool('tsc'), { cwd: folder, stdio: 'inherit' });
  for (const { name, output } of blocks) {
    const printed = runProgram(folder, name);
    if (output !== undefined) expectOutput(name, printed, output);
  }
  for (const [, , line, output] of pagesIn('.').flatMap((page) => [...read(page).matchAll(COMMAND)]))
    expectOutput(line, runCommand(folder, 'node_modules/.bin/volume-penalization', line), output);
  for (const name of readdirSync('examples'))
    if (name.endsWith('.ts') && name !== 'start.ts') runProgram(folder, name, '64');
}

/** Every link and picture leads to a file, and every anchor to a heading. */
export function checkLinks(root: string): void {
  const anchorOf = (heading: string): string =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .trim()
      .replaceAll(' ', '-');
  for (const page of pagesIn(root).filter(isWritten)) {
    const prose = read(`${root}/${page}`).replace(/^```.*?^```/gms, '');
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? resolve(root, dirname(page), path) : `${root}/${page}`;
      assert.ok(existsSync(target), `${page}: ${link} leads nowhere`);
      assert.ok(
        !anchor ||
          read(target)
            .match(/^#+ .*/gm)
            ?.map(anchorOf)
            .includes(anchor),
        `${page}: ${link} has no such heading`,
      );
    }
  }
}
