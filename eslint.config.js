import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
	{ignores: ['build/', 'dist/']},
	js.configs.recommended,
	{
		languageOptions: {globals: globals.node},
		plugins: {stylistic},
		rules: {
			curly: 'error',
			eqeqeq: 'error',
			'prefer-const': 'error',
			'no-nested-ternary': 'error',
			// The formatter leaves strings and comments as they are.
			'stylistic/max-len': ['error', {code: 120, tabWidth: 4}],
		},
	},
	{files: ['**/*.ts'], extends: [typescript.configs.recommended]},
	{
		files: ['**/*.ts'],
		ignores: ['**/test/**'],
		languageOptions: {parserOptions: {projectService: true}},
		rules: {
			'@typescript-eslint/explicit-function-return-type': ['error', {allowExpressions: true}],
			'@typescript-eslint/no-floating-promises': 'error',
			'@typescript-eslint/no-misused-promises': 'error',
		},
	},
	{
		files: ['**/*.ts'],
		ignores: ['**/test/**', 'harness/tools/**'],
		rules: {
			'no-restricted-syntax': [
				'error',
				{
					selector:
						'AwaitExpression > CallExpression[callee.name="execa"]' +
						':not(:has(Property[key.name=/^(timeout|cancelSignal)$/]))',
					message: 'This wait may never end. Use runProgram(), or give it a timeout or a cancelSignal.',
				},
			],
		},
	},
);
