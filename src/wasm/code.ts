import { I32, pushInteger, type Routine, V128 } from './binary';

// Kernels are written as ordinary arithmetic on the classes below. Running that arithmetic computes nothing:
// each operation appends an instruction, and its result names the variable that will hold the answer.

/** Instructions by their names in the WebAssembly specification. */
const OP = {
  block: [0x02, 0x40],
  loop: [0x03, 0x40],
  if: [0x04, 0x40],
  end: [0x0b],
  br: [0x0c],
  br_if: [0x0d],
  call: [0x10],
  select: [0x1b],
  'local.get': [0x20],
  'local.set': [0x21],
  'i32.load': [0x28, 0],
  'i32.store': [0x36, 0],
  'i32.const': [0x41],
  'i32.eq': [0x46],
  'i32.lt_s': [0x48],
  'i32.ge_s': [0x4e],
  'i32.add': [0x6a],
  'i32.sub': [0x6b],
  'i32.mul': [0x6c],
  'i32.div_s': [0x6d],
  'i32.and': [0x71],
  'v128.load': [0xfd, 0, 0],
  'v128.load32_splat': [0xfd, 9, 0],
  'v128.load64_splat': [0xfd, 10, 0],
  'v128.store': [0xfd, 11, 0],
  'i8x16.shuffle': [0xfd, 13],
  'f32x4.gt': [0xfd, 68],
  'v128.and': [0xfd, 78],
  'v128.or': [0xfd, 80],
  'v128.any_true': [0xfd, 83],
  'f64x2.promote_low_f32x4': [0xfd, 95],
  'f32x4.add': [0xfd, 228, 1],
  'f32x4.sub': [0xfd, 229, 1],
  'f32x4.mul': [0xfd, 230, 1],
  'f32x4.div': [0xfd, 231, 1],
  'f32x4.pmax': [0xfd, 235, 1],
  'f64x2.abs': [0xfd, 236, 1],
  'f64x2.neg': [0xfd, 237, 1],
  'f64x2.add': [0xfd, 240, 1],
  'f64x2.sub': [0xfd, 241, 1],
  'f64x2.mul': [0xfd, 242, 1],
  'f64x2.div': [0xfd, 243, 1],
  'f64x2.pmax': [0xfd, 247, 1],
  'f64x2.relaxed_madd': [0xfd, 135, 2],
  'f64x2.relaxed_nmadd': [0xfd, 136, 2],
} as const;

type Instruction = keyof typeof OP;
type Operand = Int | Pair | Quad | number;

/** A 32-bit integer, usually a byte address. */
export class Int {
  constructor(
    readonly code: Code,
    readonly local: number,
  ) {}

  plus(other: Int | number): Int {
    return this.code.emit('i32.add', [this, other]).int();
  }
  minus(other: Int | number): Int {
    return this.code.emit('i32.sub', [this, other]).int();
  }
  times(other: number): Int {
    return this.code.emit('i32.mul', [this, other]).int();
  }
  equals(other: Int | number): Int {
    return this.code.emit('i32.eq', [this, other]).int();
  }
  /** 1 or 0 */
  isBelow(other: Int | number): Int {
    return this.code.emit('i32.lt_s', [this, other]).int();
  }
  and(other: Int): Int {
    return this.code.emit('i32.and', [this, other]).int();
  }
  /** `this ? a : b`, with no branch. */
  choose(a: Int | number, b: Int | number): Int {
    return this.code.emit('select', [a, b, this]).int();
  }
  atMost(other: number): Int {
    return this.code.emit('i32.lt_s', [this, other, this, other]).emit('select').int();
  }
  /** Rounded towards zero. */
  over(other: number): Int {
    return this.code.emit('i32.div_s', [this, other]).int();
  }
}

/** Two float64 lanes that go through every operation together. */
export class Pair {
  constructor(
    readonly code: Code,
    readonly local: number,
  ) {}

  plus(other: Pair): Pair {
    return this.code.emit('f64x2.add', [this, other]).pair();
  }
  minus(other: Pair): Pair {
    return this.code.emit('f64x2.sub', [this, other]).pair();
  }
  times(other: Pair): Pair {
    return this.code.emit('f64x2.mul', [this, other]).pair();
  }
  /** `this + a b` and `this - a b`, each in one instruction where the engine has it. */
  plusProduct(a: Pair, b: Pair): Pair {
    return this.code.fuses
      ? this.code.emit('f64x2.relaxed_madd', [a, b, this]).pair()
      : this.plus(a.times(b));
  }
  minusProduct(a: Pair, b: Pair): Pair {
    return this.code.fuses
      ? this.code.emit('f64x2.relaxed_nmadd', [a, b, this]).pair()
      : this.minus(a.times(b));
  }
  over(other: Pair): Pair {
    return this.code.emit('f64x2.div', [this, other]).pair();
  }
  max(other: Pair): Pair {
    return this.code.emit('f64x2.pmax', [this, other]).pair();
  }
  negated(): Pair {
    return this.code.emit('f64x2.neg', [this]).pair();
  }
  abs(): Pair {
    return this.code.emit('f64x2.abs', [this]).pair();
  }
  /** Bitwise or, and whether any bit is set. */
  or(other: Pair): Pair {
    return this.code.emit('v128.or', [this, other]).pair();
  }
  anyBit(): Int {
    return this.code.emit('v128.any_true', [this]).int();
  }
  /** `[this[lane], other[lane]]` */
  zip(other: Pair, lane: number): Pair {
    const picks = Array.from({ length: 16 }, (_, byte) => (byte < 8 ? 0 : 8) + 8 * lane + byte);
    return this.code.emit('i8x16.shuffle', [this, other], ...picks).pair();
  }
}

/** Four float32 lanes that go through every operation together. */
export class Quad {
  constructor(
    readonly code: Code,
    readonly local: number,
  ) {}

  plus(other: Quad): Quad {
    return this.code.emit('f32x4.add', [this, other]).quad();
  }
  minus(other: Quad): Quad {
    return this.code.emit('f32x4.sub', [this, other]).quad();
  }
  times(other: Quad): Quad {
    return this.code.emit('f32x4.mul', [this, other]).quad();
  }
  over(other: Quad): Quad {
    return this.code.emit('f32x4.div', [this, other]).quad();
  }
  max(other: Quad): Quad {
    return this.code.emit('f32x4.pmax', [this, other]).quad();
  }
  anyBit(): Int {
    return this.code.emit('v128.any_true', [this]).int();
  }
  /** This in the lanes where `a > b`, and zero in the others. */
  where(a: Quad, b: Quad): Quad {
    return this.code.emit('f32x4.gt', [a, b]).emit('v128.and', [this]).quad();
  }
  /** Four of the eight lanes of this and another, whose own are numbered from 4. */
  pick(other: Quad, lanes: readonly number[]): Quad {
    const bytes = lanes.flatMap((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte));
    return this.code.emit('i8x16.shuffle', [this, other], ...bytes).quad();
  }
  /** The first two lanes and the last two, in double precision. */
  widened(): Pair[] {
    return [this, this.pick(this, [2, 3, 2, 3])].map((half) =>
      this.code.emit('f64x2.promote_low_f32x4', [half]).pair(),
    );
  }
}

/** One routine being written. Addresses are a variable part plus a fixed offset, in bytes. */
export class Code implements Routine {
  readonly body: number[] = [];
  readonly locals: number[] = [];
  readonly parameters = [0, 1, 2].map((local) => new Int(this, local));

  /** @param place - Finds a home in memory for a constant, and returns its address. */
  constructor(
    readonly name: string,
    readonly index: number,
    readonly fuses: boolean,
    private readonly place: (value: number) => number,
  ) {}

  load(address: Int | number, offset = 0): Pair {
    return this.emit('v128.load', [address], offset).pair();
  }
  /** Loads one number into both lanes. */
  loadBoth(address: Int | number, offset = 0): Pair {
    return this.emit('v128.load64_splat', [address], offset).pair();
  }
  loadQuad(address: Int | number, offset = 0): Quad {
    return this.emit('v128.load', [address], offset).quad();
  }
  /** Loads one float32 into all four lanes. */
  loadFourTimes(address: Int | number, offset = 0): Quad {
    return this.emit('v128.load32_splat', [address], offset).quad();
  }
  loadInt(address: Int | number, offset = 0): Int {
    return this.emit('i32.load', [address], offset).int();
  }
  store(address: Int | number, offset: number, value: Int | Pair | Quad | number): void {
    this.emit(
      typeof value === 'number' || value instanceof Int ? 'i32.store' : 'v128.store',
      [address, value],
      offset,
    );
  }
  /** Loaded from memory, which costs less than building it from immediates. */
  constant(value: number): Pair {
    return this.loadBoth(0, this.place(value));
  }

  /** Gives an existing variable a new value, to carry it round a loop. */
  assign<T extends Int | Pair | Quad>(variable: T, value: T | number): void {
    this.emit('local.set', [value], variable.local);
  }

  /** `for (i = from; i < to; i += step) body(i)` */
  loop(from: Int | number, to: Int | number, step: number, body: (i: Int) => void): void {
    const i = this.emit('i32.add', [from, 0]).int();
    this.emit('block').emit('i32.ge_s', [i, to]).emit('br_if', [], 0).emit('loop');
    body(i);
    this.assign(i, i.plus(step));
    this.emit('i32.lt_s', [i, to]).emit('br_if', [], 0).emit('end').emit('end');
  }

  when(condition: Int, body: () => void): void {
    this.emit('if', [condition]);
    body();
    this.emit('end');
  }

  call(routine: Code, first: Int, second: Int, third: Int | number = 0): void {
    this.emit('call', [first, second, third], routine.index);
  }

  emit(instruction: Instruction, operands: readonly Operand[] = [], ...immediates: number[]): this {
    for (const operand of operands) {
      this.body.push(typeof operand === 'number' ? OP['i32.const'][0] : OP['local.get'][0]);
      pushInteger(this.body, typeof operand === 'number' ? operand : operand.local);
    }
    this.body.push(...OP[instruction]);
    for (const immediate of immediates) pushInteger(this.body, immediate);
    return this;
  }

  /** Takes the last instruction's result into a new variable. */
  int(): Int {
    return new Int(this, this.keep(I32));
  }
  pair(): Pair {
    return new Pair(this, this.keep(V128));
  }
  quad(): Quad {
    return new Quad(this, this.keep(V128));
  }

  private keep(type: number): number {
    const local = this.parameters.length + this.locals.push(type) - 1;
    this.emit('local.set', [], local);
    return local;
  }
}
