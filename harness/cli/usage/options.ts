import {InvalidArgumentError, Option, type Command} from 'commander';
import {split} from 'shlex';
import {highestSeed} from '../../../qemu/command-line/qemu-arguments.js';
import {defaultOut} from '../../host/paths.js';

export const wholeNumber =
	(lowest: number, highest: number) =>
	(text: string): number => {
		if (!/^\d+$/.test(text) || Number(text) < lowest || Number(text) > highest) {
			throw new InvalidArgumentError(`Expected a whole number from ${lowest} to ${highest}.`);
		}

		return Number(text);
	};

export const seed = wholeNumber(0, highestSeed);

export const seconds = (text: string): number => {
	if (!(Number(text) > 0 && Number(text) <= 86_400)) {
		throw new InvalidArgumentError('Expected a number of seconds, above 0 and at most 86400.');
	}

	return Number(text);
};

/** Parses a size into MiB. It is a plain number of MiB, or has the suffix M or G. */
export const memory = (text: string): number => {
	const [, amount, unit = 'M'] = /^(\d+)(?:([mg])(?:i?b)?)?$/i.exec(text) ?? [];
	const mebibytes = Number(amount) * (unit.toUpperCase() === 'G' ? 1024 : 1);
	if (!(mebibytes >= 64 && mebibytes <= 65_536)) {
		throw new InvalidArgumentError('Expected a size from 64M to 64G, such as 512M or 2G.');
	}

	return mebibytes;
};

export const shard = (text: string): {index: number; count: number} => {
	const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
	if (index < 1 || index > count) {
		throw new InvalidArgumentError('Expected I/N, with I from 1 to N.');
	}

	return {index, count};
};

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Splits the text into arguments as a shell does, and appends them to those from earlier uses of the option. */
export const collectArguments = (text: string, earlier: string[] = []): string[] => {
	try {
		return [...earlier, ...split(text)];
	} catch {
		throw new InvalidArgumentError('Expected arguments as a shell takes them, with each quote closed.');
	}
};

/** Adds a variable to those from earlier uses of the option. NAME without =VALUE takes the host's value. */
export const collectVariable = (text: string, earlier: Record<string, string> = {}): Record<string, string> => {
	const [, name, given] = /^([a-z_]\w*)(?:=(.*))?$/is.exec(text) ?? [];
	if (name === undefined) {
		throw new InvalidArgumentError('Expected NAME or NAME=VALUE, with a name of letters, digits and underscores.');
	}

	const value = given ?? process.env[name];
	if (typeof value !== 'string') {
		throw new InvalidArgumentError(`${name} is not set on this machine. Give it a value: ${name}=VALUE.`);
	}

	return {...earlier, [name]: value};
};

// The ranges of --weights, --slice and --policy are checked later, when the kernel line is known.
const parameter = (text: string): number => {
	if (!/^-?\d+$/.test(text)) {
		throw new InvalidArgumentError('Expected a whole number.');
	}

	return Number(text);
};

export const withClassConstants = (command: Command): Command =>
	command
		.option('--weights <count>', 'number of weights, 2 to 1024 (default: 100)', parameter)
		.option('--slice <ticks>', 'length of a turn, 1 to 1000 (default: 100)', parameter);

export const withParameters = (command: Command): Command =>
	withClassConstants(command).option(
		'--policy <number>',
		'value of SCHED_AUFAIR (default: 8, and 6 on 2.6.34)',
		parameter,
	);

export const withOut = (command: Command): Command => command.option('--out <folder>', 'output folder', defaultOut);

export const withTrust = (command: Command): Command =>
	command.option('--trust', "compile and run a solution's code without the sandbox, as AUFAIR_TRUST=1 does");

export const withKernel = (command: Command): Command =>
	withParameters(withOut(command))
		.option('--kernel <image>', 'boot this image, or that of this built tree, and build nothing')
		.option('--append <text>', "more for the kernel's command line")
		.option('--qemu <arguments>', "more for QEMU's command line; may be repeated", collectArguments);

export const withMachine = (command: Command): Command =>
	withKernel(command)
		.option('--cpus <count>', 'number of CPUs', wholeNumber(1, 16), 1)
		.option('--memory <size>', 'memory, such as 512M or 2G (default: 256M, and more for files)', memory)
		.option('--with <path>', 'bring a file, folder or program of the host; may be repeated', collect)
		.option('--get <path>', 'bring a file or folder back afterwards; may be repeated', collect)
		.option(
			'--env <name[=value]>',
			"set a variable, by default to the host's value; may be repeated",
			collectVariable,
		)
		.option('--console', "show the kernel's messages as they come")
		.option('--aufair', 'start it in the AUFAIR class')
		.addOption(
			new Option('--stay', 'as --aufair, and keep it there if it asks for SCHED_OTHER').implies({aufair: true}),
		)
		.option('--counted', 'count guest time in instructions: untouched by load, but CPUs run in turn')
		.option('--kvm', 'use KVM instead of emulation')
		.option('--gdb', 'wait for a debugger, and print the command that attaches it');

export const addExamples = (command: Command, ...lines: string[]): Command =>
	command.addHelpText('after', `\nExamples:\n${lines.map(line => `  ${line}`).join('\n')}`);
