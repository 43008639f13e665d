import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['types/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error', 'no-eval': 'error' } },
  { files: ['src/**'], languageOptions: { globals: globals['shared-node-browser'] } },
  {
    files: ['demo/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Document text must stay text.',
        })),
      ],
    },
  },
  { files: ['test/**', 'bench/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
