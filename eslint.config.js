import { posix, relative, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const SHARED = ['support', 'wasm', 'time', 'axis', 'walls', 'analysis'];
const PIECES = ['2d/grid', '2d/geometry', '2d/masks', '2d/bodies'];

/** The rooms of a flow. Each may import from those before it. */
const ROOMS = ['state', 'equations', 'scalars', 'free', 'system', 'measure', 'steady', 'checks'].map(
  (room) => `2d/flow/${room}`,
);

/** What each folder of src may import from, beside itself and `support`. The longest name that fits a file holds. */
const LAYERS = {
  support: [],
  wasm: [],
  analysis: ['time'],
  exact: [],
  time: ['wasm', 'axis'],
  axis: ['wasm'],
  walls: ['axis'],
  '2d/geometry': [],
  '2d/grid': ['axis'],
  '2d/transforms': ['wasm', 'axis', '2d/grid'],
  '2d/masks': ['axis', 'walls', '2d/grid', '2d/geometry'],
  '2d/bodies': ['axis', 'walls', 'time', ...PIECES],
  '2d/advice': [...SHARED, ...PIECES],
  ...Object.fromEntries(
    [...ROOMS, '2d/flow'].map((room, k) => [
      room,
      [...SHARED, ...PIECES, '2d/transforms', ...ROOMS.slice(0, k)],
    ]),
  ),
  // A study is made of the public pieces. Beside them it may use only geometry, checks and small helpers.
  '2d/studies': ['index', 'analysis', '2d/geometry', '2d/masks/passages', 'time/storage', 'plot/progress'],
  '3d/grid': ['axis', '2d/grid'],
  '3d/geometry': ['2d/geometry'],
  '3d/transforms': ['wasm', 'axis', 'time', '3d/grid'],
  '3d/bodies': ['axis', 'walls', 'time', '3d/grid', '3d/geometry'],
  '3d/flow': [...SHARED, '3d/grid', '3d/geometry', '3d/bodies', '3d/transforms'],
  '3d/studies': [...SHARED, '3d/grid', '3d/geometry', '3d/bodies', '3d/flow', 'plot/progress'],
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
