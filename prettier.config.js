export default {
	printWidth: 120,
	useTabs: true,
	tabWidth: 4,
	singleQuote: true,
	bracketSpacing: false,
	arrowParens: 'avoid',
	objectWrap: 'collapse',
};
