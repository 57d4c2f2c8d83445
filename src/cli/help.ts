import type { Command } from './arguments';

const NAME = 'volume-penalization';

export function overview(commands: Record<string, Command>): string {
  return [
    `${NAME}: the drag of a shape, or the permeability and the tortuosity of a scan.`,
    ...Object.entries(commands).map(
      ([name, { subject, summary, example }]) =>
        `${name} ${subject[0]}\n  ${summary.split('. ')[0].replace(/\.?$/, '.')}\n  ${NAME} ${example}`,
    ),
    `For a command's flags: ${NAME} drag --help`,
  ].join('\n\n');
}

export function helpFor(name: string, { subject, summary, example, flags }: Command): string {
  const rows = [
    subject,
    ...Object.entries(flags).map(([flag, [value, help]]) => [`--${flag} ${value}`, help]),
  ];
  const width = Math.max(...rows.map(([left]) => left.length));
  const table = rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
  return [`${NAME} ${name} ${subject[0]} [flags]`, summary, table, `For example:\n  ${NAME} ${example}`].join(
    '\n\n',
  );
}
