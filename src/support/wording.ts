/** What a message says that only a programmer can act on: an option, perhaps with a value for it, or a sentence about calls. */
type Mention = { option: string; value?: string } | { sentence: string };

/** Stands before and after a mention, until the message is sent. */
const MARK = '\0';

/** Under which an error or a warning keeps its marked message. */
const MARKED = /* @__PURE__ */ Symbol.for('volume-penalization.message');

/** Names an option within the message of a warning, or of an error that is `explained`. */
export function option(name: string, value?: string | number): string {
  return MARK + JSON.stringify({ option: name, value: value?.toString() }) + MARK;
}

/** A remedy that is left out where the user cannot make calls. */
export function forPrograms(sentence: string): string {
  return MARK + JSON.stringify({ sentence }) + MARK;
}

function render(marked: string, word: (mention: Mention) => string): string {
  return marked
    .split(MARK)
    .map((part, k) =>
      k % 2 === 1 && /^\{"(option|sentence)":.*\}$/.test(part) ? word(JSON.parse(part) as Mention) : part,
    )
    .join('');
}

function plain(mention: Mention): string {
  if ('sentence' in mention) return mention.sentence;
  return mention.value === undefined ? mention.option : `${mention.option}: ${mention.value}`;
}

/** Gives an error or a warning its plain message, and keeps the marked one for `reword`. */
export function explained<Problem extends { message: string }>(problem: Problem): Problem {
  const marked = problem.message;
  Object.defineProperty(problem, MARKED, { value: marked });
  if (problem instanceof Error) problem.stack = problem.stack?.replace(marked, () => render(marked, plain));
  return Object.assign(problem, { message: render(marked, plain) });
}

/**
 * The message of one of the library's errors or warnings, for people who use it through your command or page. It leaves out the name of
 * the call, and any advice about other calls.
 *
 * @param nameOf - Your own words for an option, such as a flag, with the value that is advised if there is one. Undefined keeps the library's.
 */
export function reword(
  problem: { readonly message: string },
  nameOf: (option: string, value?: string) => string | undefined = () => undefined,
): string {
  const marked = (problem as { [MARKED]?: string })[MARKED] ?? problem.message;
  return render(marked, (mention) =>
    'sentence' in mention ? '' : (nameOf(mention.option, mention.value) ?? plain(mention)),
  )
    .replace(/^[\w.]+: /, '')
    .trim();
}
