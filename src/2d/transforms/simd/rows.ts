import type { LineTransform } from '../../../axis/fft/fft';
import type { Assembly } from '../../../wasm/assembly';
import type { Code, Int } from '../../../wasm/code';
import type { ColumnStage } from './column-stage';
import { upTo } from './columns';
import type { Layout } from './layout';
import type { Pipeline } from './pipeline';

/** Writes the kernels that transform along y. Each takes `(first block, end block, scratch)`. */
export function writeRowKernels(
  assembly: Assembly,
  layout: Layout,
  transform: LineTransform,
  stage: ColumnStage,
  pipelines: readonly Pipeline[],
): void {
  const kernel = (name: string, body: (code: Code, fields: Int[], block: Int, scratch: Int) => void): Code =>
    assembly.routine(name, (code, first, end, scratch) => {
      code.loop(first, end, 1, (block) => {
        const start = block.times(layout.blockStride);
        const fields = upTo(3).map((field) => start.plus(layout.mixed + field * layout.fieldStride));
        body(code, fields, block, scratch);
      });
    });

  for (const pipeline of pipelines) {
    const atNodes = assembly.routine(`${pipeline.name}AtNodes`, (code, block, lines) =>
      pipeline.atNodes(code, layout, block, lines),
    );
    kernel(pipeline.name, (code, fields, block, scratch) => {
      const line = (field: number): Int => scratch.plus(field * layout.lineStride);
      for (const field of upTo(pipeline.fields ?? pipeline.expansion.count).reverse()) {
        const toNodes = (): void => code.call(transform.inverse, fields[field], line(field));
        const needed = pipeline.needs?.(code, layout, block, field);
        if (needed) code.when(needed, toNodes);
        else toNodes();
      }
      code.call(atNodes, block, scratch);
      for (const field of upTo(pipeline.contraction?.count ?? 0)) {
        stage.weigh?.(code, layout, block, line(field));
        code.call(transform.forward, fields[field], line(field));
      }
    });
  }

  // A lone field needs only the first third of a block, so its values go in the rest.
  kernel('inverseRows', (code, fields) => code.call(transform.inverse, fields[0], fields[1]));
  kernel('forwardRows', (code, fields, block) => {
    stage.weigh?.(code, layout, block, fields[1]);
    code.call(transform.forward, fields[0], fields[1]);
  });
}
