import { encodeModule } from './binary';
import { Code, type Int } from './code';

/** A module being written: its routines, and the constant tables that they read. */
export class Assembly {
  private readonly routines: Code[] = [];
  private readonly tables: Uint8Array[] = [];
  private readonly constants = new Map<number, number>();
  private end: number;

  /**
   * @param start - The address of the first table.
   * @param fuses - Whether to use fused multiply-add.
   */
  constructor(
    private readonly start: number,
    private readonly fuses = false,
  ) {
    this.end = start;
  }

  routine(name: string, write: (code: Code, ...parameters: Int[]) => void): Code {
    const code = new Code(name, this.routines.length, this.fuses, (value) => {
      if (!this.constants.has(value)) this.constants.set(value, this.table(Float64Array.of(value)));
      return this.constants.get(value) as number;
    });
    this.routines.push(code);
    write(code, ...code.parameters);
    return code;
  }

  /** Returns the address at which the values will be. */
  table(values: Float64Array | Float32Array | Int32Array): number {
    const bytes = new Uint8Array(16 * Math.ceil(values.byteLength / 16));
    bytes.set(new Uint8Array(values.buffer));
    this.tables.push(bytes);
    return (this.end += bytes.length) - bytes.length;
  }

  /** The module, and the bytes to put at the starting address before it runs. */
  finish(shared: boolean): { binary: Uint8Array<ArrayBuffer>; tables: Uint8Array } {
    const tables = new Uint8Array(this.end - this.start);
    this.tables.reduce((at, bytes) => (tables.set(bytes, at), at + bytes.length), 0);
    return { binary: encodeModule(this.routines, shared), tables };
  }
}
