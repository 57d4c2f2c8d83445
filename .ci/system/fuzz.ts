// Damages sample files at random and reads them, under a cap on time and memory. It is not part of CI.
// npx tsx .ci/system/fuzz.ts FOLDER SECONDS. It keeps each file that hangs, crashes or gets no clear error, in output/fuzz.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { setWarningHandler } from 'volume-penalization';
import * as io from 'volume-penalization/io';

const [MOST_SECONDS, MOST_MEGABYTES] = [5, 1500];

const READERS: Record<string, (bytes: Uint8Array) => unknown> = {
  '.svg': io.parseSvg,
  '.stl': io.parseStl,
  '.dat': io.parseOutline,
  '.npz': io.fromNpz,
};

const below = (count: number): number => Math.floor(Math.random() * count);

/** Headers lie at either end of a file, so half of the damage does. */
function damaged(sound: Buffer): Buffer {
  const bytes = Buffer.from(below(10) ? sound : sound.subarray(0, below(sound.length)));
  for (let count = 1 + below(4); count > 0; count--) {
    const at = [below(300), bytes.length - 1 - below(300), below(bytes.length), below(bytes.length)][
      below(4)
    ];
    bytes[at] = [0, 255, 48 + below(10), below(256), bytes[at] ^ (1 << below(8))][below(5)];
  }
  return bytes;
}

if (process.send) {
  setWarningHandler(() => {});
  process.on('message', async ([extension, bytes]: [string, Uint8Array]) => {
    let fault = '';
    for (const read of READERS[extension]
      ? [READERS[extension]]
      : [async () => (await io.readScan(bytes, { threshold: 1 })).porosity, io.parseTiff]) {
      try {
        await read(bytes as never);
      } catch (error) {
        // The library's own messages begin with the name of the call.
        if (
          !(error instanceof io.FormatError) &&
          !/^(parse|read|STL|Scan)[\w .]*: /.test((error as Error).message)
        )
          fault = String((error as Error).stack);
      }
    }
    process.send?.(process.memoryUsage.rss() > 1e6 * MOST_MEGABYTES ? 'too much memory' : fault);
  });
  process.send('');
} else {
  const [folder, seconds] = process.argv.slice(2);
  const names = readdirSync(folder).filter(
    (name) => !name.endsWith('.expected') && statSync(`${folder}/${name}`).size < 1e5,
  );
  mkdirSync('output/fuzz', { recursive: true });
  let tries = 0;
  while (process.uptime() < Number(seconds)) {
    const reader = fork(import.meta.filename, { serialization: 'advanced' });
    await once(reader, 'message');
    for (let fault = ''; !fault && process.uptime() < Number(seconds); tries++) {
      const name = names[below(names.length)];
      const bytes = damaged(readFileSync(`${folder}/${name}`));
      reader.send([extname(name), bytes]);
      [fault] = await once(reader, 'message', { signal: AbortSignal.timeout(1000 * MOST_SECONDS) }).catch(
        () => ['no answer'],
      );
      if (!fault) continue;
      writeFileSync(`output/fuzz/${tries}-${name}`, bytes);
      console.log(`${tries}-${name}: ${fault.split('\n').slice(0, 3).join(' ')}`);
      process.exitCode = 1;
    }
    reader.kill('SIGKILL');
  }
  console.log(`${tries} damaged files were read.`);
}
