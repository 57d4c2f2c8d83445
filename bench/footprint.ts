// Measurements that need a process of their own. Each prints one line of JSON.
import { getHeapStatistics } from 'node:v8';
import { couette } from './couette';
import { gradedFlow } from './graded';
import { vortexAndSphere } from './solid';
import { medianTime, time } from './timing';

const megabytes = (): number => process.memoryUsage.rss() / 1e6;

const MEASUREMENTS: Record<string, (argument: number) => number[]> = {
  setup: (n) => [time(() => couette(n))],
  graded: () => [time(() => gradedFlow().createState(() => [1, 0]))],
  largest() {
    medianTime(couette(4096).step, 2);
    return [process.resourceUsage().maxRSS / 976.5625];
  },
  cube() {
    medianTime(vortexAndSphere(256), 2);
    return [process.resourceUsage().maxRSS / 976.5625];
  },
  /** The resident size after each further 200 solvers. The first 200 fill the heap to its working size. */
  churn: (dispose) =>
    [0, 1, 2].map(() => {
      for (let k = 0; k < 200; k++) {
        const { flow, step } = couette(256);
        step();
        if (dispose) flow.dispose();
      }
      return megabytes();
    }),
  /** Bytes of heap taken per step; the median leaves out the batches in which a collection ran. */
  allocation(n) {
    const { step } = couette(n);
    medianTime(step, 3000);
    const batches = Array.from({ length: 9 }, () => {
      const before = getHeapStatistics().used_heap_size;
      for (let k = 0; k < 100; k++) step();
      return (getHeapStatistics().used_heap_size - before) / 100;
    });
    return [batches.toSorted((a, b) => a - b)[4]];
  },
  /** The mean time of a step over two seconds, for running beside a copy. */
  crowd(threads) {
    const { step } = couette(256, 256, { threads });
    medianTime(step, 200);
    let [steps, elapsed] = [0, 0];
    for (; elapsed < 2000; steps++) elapsed += time(step);
    return [elapsed / steps];
  },
};

console.log(JSON.stringify(MEASUREMENTS[process.argv[2]](Number(process.argv[3]))));
