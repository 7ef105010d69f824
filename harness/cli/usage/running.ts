import {Option, type Command} from 'commander';
import {addExamples, collectArguments, seconds, seed, withMachine} from './options.js';

export const run = (command: Command): void => {
	withMachine(command)
		.description('run a command, C files or a host program in the guest')
		.argument('[args...]')
		.usage('[options] -- COMMAND [ARGS]\n       aufair run [options] FILE... [-- ARGS]')
		.showHelpAfterError("(The program's arguments go after --, and the compiler's in --cflags.)")
		.option('--cflags <flags>', 'more for gcc; may be repeated', collectArguments)
		.option('--trace', 'trace the class, replay the trace, and write a report')
		.addOption(
			new Option('--seed <number>', 'as --counted, and the same seed gives the same run; one CPU, no input')
				.argParser(seed)
				.implies({counted: true}),
		)
		.option('--timeout <seconds>', 'give up after this long', seconds);
	addExamples(
		command,
		'aufair run -- uname -r',
		'aufair run --aufair --trace spin.c -- 3',
		"aufair run main.c queue.c --cflags '-O0 -DTASKS=3'",
		'aufair run --aufair --cpus 4 /usr/bin/hackbench -- -g 2',
		'aufair run --stay --with jobs.json --get logs rt-app -- jobs.json',
	);
	command.addHelpText('after', "\nExit status: the program's; 124 after a time-out; 255 if the guest dies.");
};

export const shell = (command: Command): void => {
	withMachine(command).description('open a terminal in the guest');
	addExamples(command, 'aufair shell --cpus 4', 'aufair shell --gdb');
};
