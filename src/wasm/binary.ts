// The framing of a WebAssembly module: https://webassembly.github.io/spec/core/binary/

export const I32 = 0x7f;
export const V128 = 0x7b;

/** The most memory that a module may be given, in pages of 64 KiB: all that 32 bits can address. */
const MOST_PAGES = 65536;

/** Appends an integer in LEB128. The signed form of a non-negative number is also a valid unsigned one. */
export function pushInteger(bytes: number[], value: number): void {
  // An address past 2 GiB wraps round, as it does in a kernel's sums.
  value |= 0;
  for (;;) {
    const low = value & 0x7f;
    value >>= 7;
    const last = value === (low & 0x40 ? -1 : 0);
    bytes.push(last ? low : low | 0x80);
    if (last) return;
  }
}

function integer(value: number): number[] {
  const bytes: number[] = [];
  pushInteger(bytes, value);
  return bytes;
}

const sized = (bytes: number[]): number[] => integer(bytes.length).concat(bytes);
const list = (items: number[][]): number[] => integer(items.length).concat(...items);
const text = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));

/** A function of three integers that returns nothing. */
export interface Routine {
  readonly name: string;
  readonly locals: readonly number[];
  readonly body: number[];
}

/** A module that imports `env.memory` and exports every routine under its name. */
export function encodeModule(routines: readonly Routine[], shared: boolean): Uint8Array<ArrayBuffer> {
  const code = ({ locals, body }: Routine): number[] =>
    sized(list(locals.map((type) => [1, type])).concat(body, 0x0b));
  const names = list(routines.map(({ name }, index) => [...integer(index), ...text(name)]));
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [[0x60, 3, I32, I32, I32, 0]]),
      section(2, [[...text('env'), ...text('memory'), 2, shared ? 3 : 1, 1, ...integer(MOST_PAGES)]]),
      section(
        3,
        routines.map(() => [0]),
      ),
      section(
        7,
        routines.map(({ name }, index) => [...text(name), 0, ...integer(index)]),
      ),
      section(10, routines.map(code)),
      // The name section, so that a profiler shows which routine is which.
      [0].concat(sized([...text('name'), 1, ...sized(names)])),
    ),
  );
}
