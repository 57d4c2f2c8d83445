import { parseArgs } from 'node:util';
import { LENGTH_UNITS, metresIn } from '../support/lengths';
import { reword } from '../support/wording';
import { numberIn, positiveOnly, quantityIn, symbolIn } from './units';

/** A flag: the name of its value, or '' if it has none, and what it does. */
export type Flags = Record<string, readonly [value: string, help: string]>;

/** One job of the command. */
export interface Command {
  /** What its one argument is called, and what it may be. */
  readonly subject: readonly [name: string, help: string];
  readonly summary: string;
  readonly example: string;
  readonly flags: Flags;
}

/** The words after a command's name, checked against its flags. */
export class Arguments {
  readonly subject: string;
  private readonly values = new Map<string, string[]>();

  constructor(
    readonly name: string,
    private readonly command: Command,
    words: readonly string[],
  ) {
    const { flags, subject, example } = command;
    // In its strict mode, parseArgs would take a negative angle for a flag.
    const options = Object.fromEntries(
      Object.entries(flags).map(([flag, [value]]) => [flag, { type: value ? 'string' : 'boolean' } as const]),
    );
    const { tokens, positionals } = parseArgs({
      args: [...words],
      options,
      strict: false,
      tokens: true,
      allowPositionals: true,
    });
    for (const token of tokens) {
      if (token.kind !== 'option') continue;
      if (!Object.hasOwn(flags, token.name))
        throw new Error(
          `${name} has no flag ${token.rawName}. ${suggest(token.name, Object.keys(flags), '--')}`,
        );
      const [needs] = flags[token.name];
      if (needs ? !token.value || token.value.startsWith('--') : token.value !== undefined)
        throw new Error(
          needs
            ? `${token.rawName} needs a value: ${token.rawName} ${needs}.`
            : `${token.rawName} takes no value.`,
        );
      this.values.set(token.name, [...this.all(token.name), token.value ?? '']);
    }
    if (positionals.length !== 1)
      throw new Error(
        `${name} takes one ${subject[0]}, but got ${positionals.length > 0 ? positionals.join(' and ') : 'none'}. For example: volume-penalization ${example}`,
      );
    this.subject = positionals[0];
  }

  /** A library's error or warning, with flags for its options. */
  worded(problem: { readonly message: string }): string {
    return reword(problem, (option, value) => {
      const flag = option === 'phases' ? 'phase' : option;
      if (!Object.hasOwn(this.command.flags, flag)) return undefined;
      return value === undefined ? `--${flag}` : `--${flag} ${value.replaceAll("'", '')}`;
    });
  }

  has(flag: string): boolean {
    return this.values.has(flag);
  }

  all(flag: string): string[] {
    return this.values.get(flag) ?? [];
  }

  text(flag: string): string | undefined {
    if (this.all(flag).length > 1) throw new Error(`--${flag} is given twice. Give it once.`);
    return this.all(flag)[0];
  }

  /** Reads a flag's value, if it has one. `read` returns undefined for a bad one. */
  read<T>(flag: string, wanted: string, read: (text: string) => T | undefined): T | undefined {
    const text = this.text(flag);
    const value = text === undefined ? undefined : read(text);
    if (text !== undefined && value === undefined)
      throw new Error(`--${flag} must be ${wanted}, but got '${text}'.`);
    return value;
  }

  number(flag: string): number | undefined {
    return this.read(flag, 'a number', numberIn);
  }

  positive(flag: string): number | undefined {
    return this.read(flag, 'a positive number', (text) => positiveOnly(numberIn(text)));
  }

  /** A fraction, or a percentage. */
  fraction(flag: string): number | undefined {
    return this.read(flag, 'a fraction below 1, such as 0.01 or 1%', (text) => {
      const fraction = (numberIn(text.replace(/%$/, '')) ?? NaN) / (text.endsWith('%') ? 100 : 1);
      return fraction > 0 && fraction < 1 ? fraction : undefined;
    });
  }

  choice<T extends string>(flag: string, choices: readonly T[]): T | undefined {
    return this.read(flag, `one of ${choices.join(', ')}`, (text) =>
      choices.find((choice) => choice === text.toLowerCase()),
    );
  }

  /** In metres: one length, or several with commas or x between. The last one's unit holds for those that have none. */
  lengths(flag: string): number[] | undefined {
    return this.read(flag, `a length such as 2mm, in ${LENGTH_UNITS.join(', ')}`, (text) => {
      const parts = text.split(/[x,]/i);
      const lengths = parts.map(
        (part) => quantityIn(part, metresIn, symbolIn(parts[parts.length - 1])) ?? NaN,
      );
      return parts.length !== 2 && lengths.every((length) => length > 0) ? lengths : undefined;
    });
  }
}

/** The name that a mistyped one is nearest to, by the pairs of letters that they share in either order. */
export function suggest(typed: string, names: readonly string[], prefix = ''): string {
  const pairs = (word: string): string[] =>
    [...word].map((letter, k) => [word[k - 1] ?? ' ', letter].sort().join(''));
  const likeness = (name: string): number =>
    pairs(name).filter((pair) => pairs(typed.toLowerCase()).includes(pair)).length /
    Math.min(name.length + 1, typed.length);
  const [best] = names.toSorted((a, b) => likeness(b) - likeness(a));
  return likeness(best) >= 0.4 ? `Did you mean ${prefix}${best}?` : 'See --help.';
}
