import {Option, type Command} from 'commander';
import {addExamples, collect, withOut, withParameters} from './options.js';

const archHelp = "x86_64, arm64 or i386 (default: the host's)";

export const patch = (command: Command): void => {
	const output = new Option('-o, --output <file>', 'write the patch here instead of to standard output');
	const series = new Option('--series <folder>', 'write it there as four patches for git am');
	const apply = new Option('--apply', 'patch the folder in place, or upgrade its patch; all or nothing');
	const revert = new Option('--revert', 'take the patch out of the folder, all or nothing');
	withParameters(command)
		.description('generate the patch for a kernel tree')
		.requiredOption('--source <path>', 'a kernel tree: a folder or a tar archive')
		.addOption(output.conflicts(['apply', 'revert', 'check']))
		.addOption(series.conflicts(['output', 'apply', 'revert', 'check', 'starter']))
		.addOption(apply.conflicts(['revert', 'check']))
		.addOption(revert.conflicts(['check', 'starter', 'weights', 'slice', 'policy']))
		.option('--starter', 'the exercise without its answer, for students')
		.option('--base <path>', 'the same release unpatched, for a folder that has no record of its patch')
		.option('--check', 'only tell whether the patch would apply');
	addExamples(
		command,
		'aufair patch --source linux-2.6.34.tar.bz2 -o aufair.patch',
		'aufair patch --source ~/linux --apply --slice 20',
		'aufair patch --source ~/linux --series patches',
	);
};

export const build = (command: Command): void => {
	withParameters(withOut(command))
		.description('build a kernel with AUFAIR')
		.argument('[make-arguments...]')
		.option('--source <path>', "a kernel tree or archive (default: Debian's package of the line, or a download)")
		.option('--linux <line>', 'the kernel line, such as 7.3 (default: that of --source, or 6.12)')
		.option('--arch <name>', archHelp)
		.option('--config <fragment>', 'more kernel options; may be repeated', collect)
		.option('--debug', 'build for gdb, and with the checks of lists and locks')
		.option('--starter', 'build the untouched starter, so that trees with it start from its objects')
		.option('--no-reuse', 'take no objects from another output folder');
	addExamples(
		command,
		'aufair build',
		'aufair build --source ~/linux --debug --out build/debug',
		'aufair build --linux 7.3 --out build/7.3',
		'aufair build --arch arm64 --out build/arm64',
		'aufair build -- CC=clang -j8',
	);
};

export const doctor = (command: Command): void => {
	withOut(command)
		.description('try out this machine, and say how to mend what is missing or does not work')
		.option('--kernel <image>', 'boot this image (default: that in the output folder, if there is one)')
		.option('--arch <name>', archHelp)
		.option('--develop', "include what aufair's own tests need")
		.option('--quiet', 'print nothing if aufair can work')
		.option('--packages', 'print only the names of the missing Debian packages');
	addExamples(command, 'aufair doctor', 'aufair doctor --arch arm64');
};
