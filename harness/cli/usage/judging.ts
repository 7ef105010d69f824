import type {Command} from 'commander';
import {addExamples, collect, wholeNumber, withKernel} from './options.js';

export const test = (command: Command): void => {
	withKernel(command)
		.description('run the guest suite, after building if needed')
		.option('--rules', "only the exercise's rules, not this project's decisions")
		.option('--match <pattern>', 'only tests whose title matches this regular expression; may be repeated', collect)
		.option('--list', 'print the titles, and run nothing')
		.option('--repeat <count>', 'run the tests this many times', wholeNumber(1, 1000))
		.option('--stress <seconds>', 'length of the stress test (default: 3)', wholeNumber(1, 80_000))
		.option('--seed <number>', 'seed of the stress test (default: random)', wholeNumber(0, 2 ** 29));
	addExamples(
		command,
		'aufair test',
		'aufair test --kernel arch/x86/boot/bzImage --rules',
		"aufair test --match '^T3' --repeat 10",
	);
};

export const replay = (command: Command): void => {
	command
		.description('check a saved trace against the rules')
		.argument('<file>')
		.option('--report <file>', 'also write the timeline as an HTML page')
		.option('--perfetto <file>', 'also export the trace for Perfetto');
	addExamples(command, 'aufair replay build/results/traces/churn-4.jsonl');
};
