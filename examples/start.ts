// What `npm start` runs: the command. With no arguments, it shows its help and then a first result.
import { spawnSync } from 'node:child_process';

const given = process.argv.slice(2);
for (const words of given.length > 0
  ? [given]
  : [['--help'], 'drag circle --speed 2cm/s --length 2mm --fluid water'.split(' ')]) {
  console.log(`\n$ volume-penalization ${words.join(' ')}\n`);
  process.exitCode = spawnSync(process.execPath, ['dist/cli.js', ...words], { stdio: 'inherit' }).status ?? 1;
}
