// Compares the built package's public declarations with api-report.txt. Pass --update after adding to the API.
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const REPORT = '.ci/system/api-report.txt';
const entries = ['index', 'exact', 'io', 'plot', 'studies', 'scan', '3d', 'mpi'].map(
  (name) => `dist/${name}.d.ts`,
);
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

/** What a class inherits is public too, even if its base is not exported. */
function withHiddenBases(symbol: ts.Symbol, module: ts.Symbol): ts.Declaration[] {
  const bases =
    symbol.flags & ts.SymbolFlags.Class ? (checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? []) : [];
  const hidden = bases
    .map((base) => base.symbol)
    .filter(
      (base) => base.flags & ts.SymbolFlags.Class && !checker.tryGetMemberInModuleExports(base.name, module),
    );
  return [...(symbol.declarations ?? []), ...hidden.flatMap((base) => withHiddenBases(base, module))];
}

const sections = entries.map((entry) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.Node) as ts.Symbol;
  const exported = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
  const declarations = exported.flatMap((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return withHiddenBases(target, module).map((node) =>
      printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()),
    );
  });
  return `// ${entry}\n\n${declarations
    .join('\n')
    .replace(/^\s*private .*\n/gm, '')
    .replace(/^declare /gm, '')}\n`;
});

const report = sections.join('\n');
if (process.argv.includes('--update')) writeFileSync(REPORT, report);
const committed = readFileSync(REPORT, 'utf8');
if (committed !== report) {
  const [before, after] = [committed, report].map((text) => text.split('\n'));
  for (const line of before.filter((text) => !after.includes(text))) console.error(`- ${line}`);
  for (const line of after.filter((text) => !before.includes(text))) console.error(`+ ${line}`);
  console.error(
    'The public API has changed. Released calls must keep working; if this only adds, run with --update.',
  );
  process.exit(1);
}
