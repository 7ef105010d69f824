import {readFileSync} from 'node:fs';
import {Command, Option} from 'commander';
import {packaged} from '../system/paths.js';
import {collect, examples, seconds, wholeNumber, withKernel, withMachine, withOut, withParameters} from './options.js';

type Action = {default: (options: never, operands: string[]) => Promise<number>};

/** The commands and their options. Each command's code is loaded only when it runs. */
export const createProgram = (onStatus: (status: number) => void): Command => {
	const {version} = JSON.parse(readFileSync(packaged('package.json'), 'utf8')) as {version: string};
	const program = new Command('aufair')
		.description('Adds the AUFAIR scheduling class to Linux, builds it, boots it in QEMU and tests it.')
		.version(version)
		.exitOverride()
		.enablePositionalOptions()
		.addHelpText('after', '\nExit status: 0 success, 1 a failed test, 2 bad input, 3 a failed build or boot.');
	const command = (usage: string, description: string, load: () => Promise<Action>): Command => {
		const added = program.command(usage).description(description);
		return added.action(async () => onStatus(await (await load()).default(added.opts<never>(), added.args)));
	};

	withParameters(command('patch', 'generate the patch for a kernel tree', async () => import('./patch.js')))
		.requiredOption('--source <path>', 'a kernel tree: a folder or a tar archive')
		.addOption(
			new Option('-o, --output <file>', 'write the patch here instead of to standard output').conflicts([
				'apply',
				'revert',
				'check',
			]),
		)
		.addOption(new Option('--apply', 'patch the folder in place, all or nothing').conflicts(['revert', 'check']))
		.addOption(
			new Option('--revert', 'take the patch out of the folder, all or nothing').conflicts([
				'check',
				'weights',
				'slice',
				'policy',
			]),
		)
		.option('--check', 'only tell whether the patch would apply')
		.addHelpText(
			'after',
			examples(
				'aufair patch --source linux-2.6.34.tar.bz2 -o aufair.patch',
				'aufair patch --source ~/linux --apply --slice 20',
			),
		);

	withParameters(
		withOut(command('build [make-arguments...]', 'build a kernel with AUFAIR', async () => import('./build.js'))),
	)
		.option('--source <path>', "a kernel tree or archive (default: Debian's linux-source-6.12)")
		.option('--config <fragment>', 'more kernel options; may be repeated', collect)
		.addHelpText(
			'after',
			examples(
				'aufair build',
				'aufair build --source ~/linux --config debug.config --out build/debug',
				'aufair build -- CC=clang -j8',
			),
		);

	withKernel(command('test', 'run the guest suite, after building if needed', async () => import('./test.js')))
		.option('--rules', "only the exercise's rules, not this project's decisions")
		.option('--match <pattern>', 'only tests whose title matches this regular expression; may be repeated', collect)
		.option('--list', 'print the titles, and run nothing')
		.option('--repeat <count>', 'run the tests this many times', wholeNumber(1, 1000))
		.option('--stress <seconds>', 'length of the stress test (default: 3)', wholeNumber(1, 80_000))
		.option('--seed <number>', 'seed of the stress test (default: random)', wholeNumber(0, 2 ** 29))
		.addHelpText(
			'after',
			examples(
				'aufair test',
				'aufair test --kernel arch/x86/boot/bzImage --rules',
				"aufair test --match '^T3' --repeat 10",
			),
		);

	withMachine(
		command(
			'run [words...]',
			'run a command, a C file or a host program in the guest',
			async () => import('./run.js'),
		),
	)
		.usage('[options] -- COMMAND [ARGS]\n       aufair run [options] FILE [-- ARGS]')
		.option('--trace', 'trace the class, replay the trace, and write a report')
		.option('--timeout <seconds>', 'give up after this long', seconds)
		.addHelpText(
			'after',
			examples(
				'aufair run -- uname -r',
				'aufair run --aufair --trace spin.c -- 3',
				'aufair run --aufair --cpus 4 /usr/bin/hackbench -- -g 2',
			) + "\n\nExit status: the program's; 124 after a time-out; 255 if the guest dies.",
		);

	withMachine(command('shell', 'open a terminal in the guest', async () => import('./shell.js'))).addHelpText(
		'after',
		examples('aufair shell --cpus 4', 'aufair shell --gdb'),
	);

	command('replay <file>', 'check a saved trace against the rules', async () => import('./replay.js'))
		.option('--report <file>', 'also write the timeline as an HTML page')
		.option('--perfetto <file>', 'also export the trace for Perfetto')
		.addHelpText('after', examples('aufair replay build/results/traces/churn-4.jsonl'));

	command('doctor', 'list what is missing on this machine, and how to install it', async () => import('./doctor.js'))
		.option('--develop', "include what aufair's own tests need")
		.option('--packages', 'print only the names of the missing Debian packages')
		.addHelpText('after', examples('aufair doctor'));

	return program;
};
