import type {Command} from 'commander';
import {
	addExamples,
	collect,
	seed,
	wholeNumber,
	withClassConstants,
	withKernel,
	withOut,
	withParameters,
	withTrust,
} from './options.js';

export const check = (command: Command): void => {
	withTrust(withClassConstants(withOut(command)))
		.description("judge the starter's eight functions on this machine, without a kernel")
		.argument('<file-or-tree>')
		.option('--report', 'also write a page that shows your queue step by step')
		.option('--watch', 'check again after each save');
	addExamples(
		command,
		'aufair check aufair.c',
		'aufair check aufair.c --report',
		'aufair check linux-source-6.12 --watch',
	);
	command.addHelpText(
		'after',
		'\nExit status: 0 right, 1 wrong, 2 bad input, 3 a compile error or a faulty host, 4 not checked.',
	);
};

export const test = (command: Command): void => {
	withTrust(withKernel(command))
		.description('run the guest suite, after building if needed')
		.option('--rules', "only the exercise's rules, not this project's decisions")
		.option('--match <pattern>', 'only tests whose title matches this regular expression; may be repeated', collect)
		.option('--list', 'print the titles, and run nothing')
		.option('--watch', 'build and test again after each save, last failures first')
		.option('--failed-first', 'start with the tests that failed last time')
		.option('--repeat <count>', 'run the tests this many times', wholeNumber(1, 1000))
		.option('--stress <seconds>', 'length of the stress test (default: 3)', wholeNumber(1, 80_000))
		.option('--ssh', 'run every test over ssh, where none repeats exactly')
		.option(
			'--seed <number>',
			'the same seed repeats each one-CPU test exactly; overrides --ssh (default: random)',
			seed,
		);
	addExamples(
		command,
		'aufair test',
		'aufair test --kernel arch/x86/boot/bzImage --rules',
		'aufair test --rules --watch',
		"aufair test --match '^T3' --repeat 10",
	);
};

export const checkTests = (command: Command): void => {
	withTrust(withParameters(withOut(command)))
		.description('score your own tests, by running them on right and on faulty kernels')
		.argument('<folder>')
		.option('--list', 'show which tests there are, and build and run nothing')
		.option('--source <path>', "an unpatched Linux 6.12 to build those kernels from (default: Debian's)");
	addExamples(command, 'aufair check-tests tests', 'aufair check-tests linux-source-6.12/tools/testing/aufair');
};

export const replay = (command: Command): void => {
	command
		.description('check a saved trace against the rules')
		.argument('<file>')
		.option('--report <file>', 'also write the timeline as an HTML page')
		.option('--perfetto <file>', 'also export the trace for Perfetto');
	addExamples(command, 'aufair replay build/results/traces/churn-4.jsonl');
};
