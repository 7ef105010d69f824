import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
	{ignores: ['build/', 'dist/']},
	js.configs.recommended,
	{languageOptions: {globals: globals.node}, rules: {curly: 'error', eqeqeq: 'error', 'prefer-const': 'error'}},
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
	// Data flows one way: the generator knows nothing of QEMU, and the machine nothing of AUFAIR.
	{files: ['kernel-patch/**', 'qemu/**'], ignores: ['**/test/**'], rules: {'no-restricted-imports': ['error', {patterns: ['**/harness/**', '**/qemu/**', '**/kernel-patch/**']}]}},
);
