import { Assembly } from '../../wasm/assembly';
import type { Code, Int, Quad } from '../../wasm/code';

// Every node holds four floats, its lanes: the fluxes through the three low faces of a voxel, and its pressure. Each lane is a
// weighted graph of its own, `(A x)_i = ground_i x_i + sum of weight_ij (x_i - x_j)`, and the four share one list of neighbours.
// A lane with no ground and no weights is dead, and stays 0. The neighbour -1 is nobody: a zero lies before every array.

export const PRESSURE = 3;

/** Bytes in a node's four lanes. */
export const NODE = 16;

/** The words of the record that describes a level. */
export const LEVEL = {
  size: 0,
  ground: 1,
  links: 2,
  ends: 3,
  weights: 4,
  parents: 7,
  coarse: 8,
  length: 9,
} as const;

/**
 * The words of the record that `coarsen` works from: the addresses of the nodes in order of parent, of the parents, of the latest
 * link to each coarse node, and of the coarse level's three arrays. The factors are the scales of a ground and of a link.
 */
export const JOB = { members: 0, parents: 1, latest: 2, ground: 3, ends: 4, links: 5, length: 6 } as const;

/** Words in a coarse level's link: four weights and a neighbour. */
export const LINK = 5;

/** The byte addresses of the kernels' further arguments, and of their results. */
export const ARGUMENT = { factors: 0, terms: 48, sums: 64, end: 96 } as const;

type Kernel = (level: number, first: number, second: number) => void;

/** The kernels that know how a level stores its links. Each takes the level, then `b` and `x`. */
export interface Smoother {
  /** Gauss-Seidel sweeps, each the transpose of the other. */
  forward: Kernel;
  backward: Kernel;
  /** Adds `b - A x` to each node's parent. */
  restrict: Kernel;
  /** `(level, best)`: each node's greatest weight in each lane. */
  strongest: Kernel;
  /** `(level, count, job)`: sums the grounds and the links of `count` nodes into their parents'. See `JOB`. */
  coarsen: Kernel;
}

export interface Kernels {
  readonly stencil: Smoother;
  readonly rows: Smoother;
  /** `(level, x, coarse)`: adds each node's parent to it. */
  readonly prolong: Kernel;
  /** `(level, y, x)`: `y = a M x + b y`, with the factors a and b, and `sums = x . y`. */
  readonly laplacian: Kernel;
  readonly stokes: Kernel;
  /** `(size, target)`: the sum of two terms, or of three, each times its factor. */
  readonly combine: readonly Kernel[];
  /** `(size, a, b)`: `sums = a . b`, lane by lane. */
  readonly dot: Kernel;
}

/** Visits the links of node i, with the neighbour's offset in bytes. The one visited last is the one that a sweep has just written. */
type Links = (i: Int, visit: (weight: Quad, other: Int, side: number) => void, backward?: boolean) => void;

const word = (code: Code, level: Int, index: number): Int => code.loadInt(level, 4 * index);

/** A voxel has six neighbours, low ones first. It keeps the weights to the low three, and the high three keep theirs to it. */
function stencilLinks(code: Code, level: Int): Links {
  const neighbours = word(code, level, LEVEL.links);
  const weights = [0, 1, 2].map((axis) => word(code, level, LEVEL.weights + axis));
  return (i, visit, backward) => {
    const row = neighbours.plus(i.times(24));
    for (const side of backward ? [2, 1, 0, 5, 4, 3] : [5, 4, 3, 2, 1, 0]) {
      const other = code.loadInt(row, 4 * side).times(NODE);
      visit(code.loadQuad(weights[side % 3].plus(side < 3 ? i.times(NODE) : other)), other, side);
    }
  };
}

function rowLinks(code: Code, level: Int): Links {
  const [links, ends] = [LEVEL.links, LEVEL.ends].map((index) => word(code, level, index));
  return (i, visit) => {
    const end = ends.plus(i.times(4));
    code.loop(code.loadInt(end.minus(4)), code.loadInt(end), 1, (link) => {
      const at = links.plus(link.times(4 * LINK));
      visit(code.loadQuad(at), code.loadInt(at, NODE).times(NODE), -1);
    });
  };
}

/** Writes the kernels. Each method is one routine. */
class Writer {
  readonly assembly = new Assembly(ARGUMENT.end);
  private readonly constants = this.assembly.table(Float32Array.of(0, 1));

  sweep(name: string, linksOf: typeof rowLinks, backward: boolean): void {
    this.assembly.routine(name, (code, level, b, x) => {
      const [links, size, ground] = [
        linksOf(code, level),
        word(code, level, LEVEL.size),
        word(code, level, LEVEL.ground),
      ];
      const [zero, one] = [0, 4].map((offset) => code.loadFourTimes(this.constants + offset));
      code.loop(0, size, 1, (count) => {
        const i = backward ? size.minus(count).minus(1) : count;
        const at = i.times(NODE);
        const [sum, diagonal] = [b, ground].map((array) => code.loadQuad(array.plus(at)));
        const add = (weight: Quad, other: Int): void => {
          code.assign(diagonal, diagonal.plus(weight));
          code.assign(sum, sum.plus(weight.times(code.loadQuad(x.plus(other)))));
        };
        links(i, add, backward);
        code.store(x.plus(at), 0, sum.times(one.over(diagonal).where(diagonal, zero)));
      });
    });
  }

  restrict(name: string, linksOf: typeof rowLinks): void {
    this.assembly.routine(name, (code, level, b, x) => {
      const [parents, coarse] = [LEVEL.parents, LEVEL.coarse].map((index) => word(code, level, index));
      const product = this.product(code, level, linksOf, x);
      code.loop(0, word(code, level, LEVEL.size), 1, (i) => {
        const parent = coarse.plus(code.loadInt(parents.plus(i.times(4))).times(NODE));
        const residual = code.loadQuad(b.plus(i.times(NODE))).minus(product(i).value);
        code.store(parent, 0, code.loadQuad(parent).plus(residual));
      });
    });
  }

  strongest(name: string, linksOf: typeof rowLinks): void {
    this.assembly.routine(name, (code, level, best) => {
      const links = linksOf(code, level);
      code.loop(0, word(code, level, LEVEL.size), 1, (i) => {
        const most = code.loadFourTimes(this.constants);
        links(i, (weight) => code.assign(most, most.max(weight)));
        code.store(best.plus(i.times(NODE)), 0, most);
      });
    });
  }

  /** Whether a link is new, old or of no use cannot be foreseen, so there is no branch: one of no use goes to the next free place. */
  coarsen(name: string, linksOf: typeof rowLinks): void {
    this.assembly.routine(name, (code, level, count, job) => {
      const [members, parents, latest, ground, ends, rows] = [
        JOB.members,
        JOB.parents,
        JOB.latest,
        JOB.ground,
        JOB.ends,
        JOB.links,
      ].map((index) => word(code, job, index));
      const [links, fineGround] = [linksOf(code, level), word(code, level, LEVEL.ground)];
      const [groundScale, linkScale] = [0, NODE].map((offset) => code.loadQuad(ARGUMENT.factors + offset));
      const used = count.times(0);
      code.loop(0, count, 1, (member) => {
        const i = code.loadInt(members.plus(member.times(4)));
        const node = code.loadInt(parents.plus(i.times(4)));
        const [held, end] = [ground.plus(node.times(NODE)), ends.plus(node.times(4))];
        const start = code.loadInt(end.minus(4));
        code.store(
          held,
          0,
          code.loadQuad(held).plus(groundScale.times(code.loadQuad(fineGround.plus(i.times(NODE))))),
        );
        links(i, (weight, offset) => {
          const other = code.loadInt(parents.plus(offset.over(NODE / 4)));
          const isUseful = weight.anyBit().and(other.isBelow(0).equals(0)).and(other.equals(node).equals(0));
          const slot = latest.plus(isUseful.choose(other, -1).times(4));
          const known = code.loadInt(slot);
          const isOld = isUseful.and(known.isBelow(start).equals(0));
          const link = isOld.choose(known, used);
          const at = rows.plus(link.times(4 * LINK));
          code.store(
            at,
            0,
            code.loadQuad(isOld.choose(at, ground.minus(NODE))).plus(linkScale.times(weight)),
          );
          code.store(at, NODE, other);
          code.store(slot, 0, link);
          code.assign(used, used.plus(isUseful).minus(isOld));
        });
        code.store(end, 0, used);
      });
    });
  }

  prolong(): void {
    this.assembly.routine('prolong', (code, level, x, coarse) => {
      const parents = word(code, level, LEVEL.parents);
      code.loop(0, word(code, level, LEVEL.size), 1, (i) => {
        const [at, parent] = [x.plus(i.times(NODE)), code.loadInt(parents.plus(i.times(4)))];
        code.store(at, 0, code.loadQuad(at).plus(code.loadQuad(coarse.plus(parent.times(NODE)))));
      });
    });
  }

  /** With `isStokes`, the flux lanes gain the pressure's gradient, and the pressure lane is the flux that enters the voxel. */
  apply(name: string, isStokes: boolean): void {
    this.assembly.routine(name, (code, level, y, x) => {
      const product = this.product(code, level, stencilLinks, x);
      const [a, b] = [0, NODE].map((offset) => code.loadQuad(ARGUMENT.factors + offset));
      const zero = code.loadFourTimes(this.constants);
      this.sum(code, word(code, level, LEVEL.size), (i) => {
        const { value, diagonal, drops, own } = product(i);
        let result = value;
        if (isStokes) {
          const gradient = drops[0].pick(drops[1], [3, 7, 3, 3]).pick(drops[2], [0, 1, 7, 7]);
          const [alongX, alongY, alongZ] = [0, 1, 2].map((axis) =>
            drops[3 + axis].pick(zero, [4, 4, 4, axis]),
          );
          result = value
            .plus(gradient)
            .pick(alongX.plus(alongY).plus(alongZ), [0, 1, 2, 7])
            .where(diagonal, zero);
        }
        const at = y.plus(i.times(NODE));
        const next = a.times(result).plus(b.times(code.loadQuad(at)));
        code.store(at, 0, next);
        return next.times(own);
      });
    });
  }

  combine(count: number): void {
    this.assembly.routine(`combine${count}`, (code, size, target) => {
      const terms = Array.from({ length: count }, (_, k) => ({
        factor: code.loadQuad(ARGUMENT.factors + NODE * k),
        vector: code.loadInt(ARGUMENT.terms + 4 * k),
      }));
      code.loop(0, size.times(NODE), NODE, (at) => {
        const products = terms.map(({ factor, vector }) => factor.times(code.loadQuad(vector.plus(at))));
        code.store(
          target.plus(at),
          0,
          products.reduce((sum, term) => sum.plus(term)),
        );
      });
    });
  }

  dot(): void {
    this.assembly.routine('dot', (code, size, a, b) =>
      this.sum(code, size, (i) =>
        code.loadQuad(a.plus(i.times(NODE))).times(code.loadQuad(b.plus(i.times(NODE)))),
      ),
    );
  }

  /** `A x` at a node. It is taken from the drops to the neighbours, which keeps its digits where x is large and smooth. */
  private product(
    code: Code,
    level: Int,
    linksOf: typeof rowLinks,
    x: Int,
  ): (i: Int) => { value: Quad; diagonal: Quad; own: Quad; drops: Quad[] } {
    const [links, ground] = [linksOf(code, level), word(code, level, LEVEL.ground)];
    return (i) => {
      const [own, diagonal] = [x, ground].map((array) => code.loadQuad(array.plus(i.times(NODE))));
      const value = diagonal.times(own);
      const drops: Quad[] = [];
      links(i, (weight, other, side) => {
        drops[side] = own.minus(code.loadQuad(x.plus(other)));
        code.assign(value, value.plus(weight.times(drops[side])));
        code.assign(diagonal, diagonal.plus(weight));
      });
      return { value, diagonal, own, drops };
    };
  }

  /** Adds up a term for each node, in double precision. */
  private sum(code: Code, size: Int, term: (i: Int) => Quad): void {
    const sums = [0, 1].map(() => code.constant(0));
    code.loop(0, size, 1, (i) =>
      term(i)
        .widened()
        .forEach((half, k) => code.assign(sums[k], sums[k].plus(half))),
    );
    sums.forEach((half, k) => code.store(ARGUMENT.sums, 16 * k, half));
  }
}

let compiled: { module: WebAssembly.Module; tables: Uint8Array } | undefined;

function compile(): NonNullable<typeof compiled> {
  const writer = new Writer();
  for (const [form, links] of Object.entries({ stencil: stencilLinks, rows: rowLinks })) {
    writer.sweep(`${form}Forward`, links, false);
    writer.sweep(`${form}Backward`, links, true);
    writer.restrict(`${form}Restrict`, links);
    writer.strongest(`${form}Strongest`, links);
    writer.coarsen(`${form}Coarsen`, links);
  }
  writer.prolong();
  writer.apply('laplacian', false);
  writer.apply('stokes', true);
  writer.combine(2);
  writer.combine(3);
  writer.dot();
  const { binary, tables } = writer.assembly.finish(false);
  return { module: new WebAssembly.Module(binary), tables };
}

/** The kernels, working in a memory, and the first address that they leave free. */
export function kernelsIn(memory: WebAssembly.Memory): [Kernels, number] {
  const { module, tables } = (compiled ??= compile());
  new Uint8Array(memory.buffer, ARGUMENT.end, tables.length).set(tables);
  const all = new WebAssembly.Instance(module, { env: { memory } }).exports as Record<string, Kernel>;
  const [stencil, rows] = ['stencil', 'rows'].map((form) => ({
    forward: all[`${form}Forward`],
    backward: all[`${form}Backward`],
    restrict: all[`${form}Restrict`],
    strongest: all[`${form}Strongest`],
    coarsen: all[`${form}Coarsen`],
  }));
  const { prolong, laplacian, stokes, combine2, combine3, dot } = all;
  return [
    { stencil, rows, prolong, laplacian, stokes, combine: [combine2, combine3], dot },
    ARGUMENT.end + tables.length,
  ];
}
