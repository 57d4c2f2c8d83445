import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each folder of src may import from. */
const LAYERS = {
  support: [],
  grid: ['support'],
  geometry: ['support'],
  wasm: ['support'],
  time: ['support', 'grid', 'wasm'],
  compact: ['support', 'grid', 'wasm'],
  fourier: ['support', 'grid', 'wasm'],
  masks: ['support', 'grid', 'geometry', 'compact'],
  bodies: ['support', 'grid', 'geometry', 'masks'],
  advice: ['support', 'grid', 'geometry', 'time', 'masks'],
  flow: ['support', 'grid', 'geometry', 'wasm', 'time', 'fourier', 'bodies'],
  exact: ['support'],
  io: ['support', 'grid', 'geometry', 'time', 'flow'],
  plot: ['support', 'grid', 'geometry', 'time', 'masks', 'bodies'],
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
    rules: {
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
  Object.entries(LAYERS).map(([folder, allowed]) => {
    const others = Object.keys(LAYERS).filter((other) => other !== folder && !allowed.includes(other));
    const message = `src/${folder} may import only from: ${allowed.join(', ') || 'itself'}.`;
    return {
      files: [`src/${folder}/**`],
      rules: forbid(nodeOnly, { regex: `^(\\.\\./)+(${others.join('|')}|index)(/|$)`, message }),
    };
  }),
  {
    files: ['src/studies/**'],
    rules: forbid(nodeOnly, {
      regex: '^\\.\\./(?!index$|support/|grid/(field|passages)$|geometry/shape$|plot/progress$)',
      message: 'A study is made of the public pieces. Beside them it may use only checks and small helpers.',
    }),
  },
  { files: ['.ci/**', '*.config.*', 'examples/**', 'bench/**'], rules: { 'no-undef': 'off' } },
  {
    files: ['src/index.ts'],
    rules: forbid({ regex: '^\\./(io|plot|exact|studies)', message: 'These have their own entry points.' }),
  },
  {
    files: ['examples/**', 'bench/**'],
    rules: forbid({ regex: '/src/', message: 'Import the package by its name.' }),
  },
);
