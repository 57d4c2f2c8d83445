import { posix, relative, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What both dimensions stand on. Each may import from those before it. */
const CORE = ['wasm', 'axis', 'time', 'walls', 'geometry', 'grid', 'masks', 'bodies', 'advice', 'flow'];
const SHARED = [...CORE, 'analysis'];
const PIECES = ['2d/grid', '2d/geometry', '2d/masks', '2d/bodies'];
const SOLIDS = ['3d/grid', '3d/geometry', '3d/masks', '3d/bodies'];

/** Each of some folders may import from those before it, and from some others. */
const inTurn = (folders, others) =>
  Object.fromEntries(folders.map((folder, k) => [folder, [...others, ...folders.slice(0, k)]]));

/** The rooms of a flow. Each may import from those before it. */
const ROOMS = ['state', 'equations', 'scalars', 'free', 'system', 'measure', 'steady', 'checks'].map(
  (room) => `2d/flow/${room}`,
);

/** What each folder of src may import from, beside itself and `support`. The longest name that fits a file holds. */
const LAYERS = {
  support: [],
  analysis: ['time'],
  exact: [],
  ...inTurn(CORE, []),
  ...inTurn([...PIECES, '2d/transforms', ...ROOMS, '2d/flow'], CORE),
  ...inTurn([...SOLIDS, '3d/transforms', '3d/flow'], [...CORE, '2d/grid', '2d/geometry']),
  studies: [...SHARED, 'plot/progress'],
  'studies/index.ts': [...SHARED, 'studies', '2d/studies'],
  '2d/studies': [...SHARED, 'studies', ...PIECES, '2d/flow'],
  '3d/studies': [...SHARED, 'studies', ...SOLIDS, '3d/flow'],
  mpi: ['scan'],
  scan: ['wasm', '3d/grid'],
  io: [...SHARED, '2d/grid', '2d/geometry', '2d/flow', 'scan', '3d'],
  plot: [...SHARED, ...PIECES],
};

const within = (folder, path) => `${path}/`.startsWith(`${folder}/`);

/** Imports run one way. */
const layers = {
  create(context) {
    const file = relative(`${import.meta.dirname}/src`, context.filename).replaceAll(sep, '/');
    const [own] = Object.keys(LAYERS)
      .filter((folder) => within(folder, file))
      .sort((a, b) => b.length - a.length);
    const allowed = own && [own, 'support', ...LAYERS[own]];
    return {
      ':matches(ImportDeclaration, ExportNamedDeclaration) > Literal'(node) {
        const target = posix.join(posix.dirname(file), node.value);
        if (allowed && node.value.startsWith('.') && !allowed.some((folder) => within(folder, target)))
          context.report({ node, message: `src/${own} may import only from: ${allowed.join(', ')}.` });
      },
    };
  },
};

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const nodeOnly = { regex: '^node:', message: 'The source must bundle for browsers.' };

export default defineConfig(
  { ignores: ['**/dist', 'output'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    plugins: { local: { rules: { layers } } },
    rules: {
      'local/layers': 'error',
      ...forbid(nodeOnly),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: String.raw`:matches(Literal[value=/[^\x00-\x7f]/]:not([regex]), TemplateElement[value.cooked=/[^\x00-\x7f]/])`,
          message: 'Minifiers write this unescaped. Use characters() from support.',
        },
      ],
    },
  },
  { files: ['.ci/**', '*.config.*', 'examples/**', 'bench/**'], rules: { 'no-undef': 'off' } },
  { files: ['src/cli/**'], rules: { 'no-restricted-imports': 'off' } },
  {
    files: ['src/index.ts'],
    rules: forbid({ regex: '^\\./(io|plot|exact|studies)', message: 'These have their own entry points.' }),
  },
  {
    files: ['examples/**', 'bench/**'],
    rules: forbid({ regex: '/src/', message: 'Import the package by its name.' }),
  },
);
