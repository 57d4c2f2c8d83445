// npm run manual [-- pages...]
// Runs the manual's programs against the build, and writes what they print and draw back into it.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  BLOCK,
  checkLinks,
  COMMAND,
  copyExamples,
  isWritten,
  pagesIn,
  runCommand,
  runProgram,
} from '../system/manual';

const folder = 'output/manual';
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
copyExamples(folder);

for (const page of process.argv.length > 2 ? process.argv.slice(2) : pagesIn('.').filter(isWritten)) {
  console.log(page);
  const text = readFileSync(page, 'utf8').replace(BLOCK, (block: string, code: string, output?: string) => {
    writeFileSync(`${folder}/program.ts`, code);
    const printed = runProgram(folder, 'program.ts');
    return output === undefined
      ? block
      : ['```ts', `${code}\`\`\``, '', '```output', `${printed}\`\`\``, ''].join('\n');
  });
  writeFileSync(
    page,
    text.replace(
      COMMAND,
      (_, head: string, line: string) => head + runCommand(folder, resolve('dist/cli.js'), line),
    ),
  );
  for (const [, name] of text.matchAll(/images\/([\w.-]+)\)/g))
    if (existsSync(`${folder}/${name}`)) copyFileSync(`${folder}/${name}`, `docs/images/${name}`);
}
checkLinks('.');
