import type {Command} from 'commander';
import {addExamples, withOut, withParameters} from './options.js';

export const start = (command: Command): void => {
	withParameters(withOut(command))
		.description("unpack the kernel's source into a new folder, and add the starter")
		.argument('<folder>')
		.option('--source <path>', "an unpatched kernel tree or archive (default: Debian's package, or a download)")
		.option('--linux <line>', 'the kernel line, such as 7.3 (default: 6.12)');
	addExamples(command, 'aufair start linux', 'aufair start linux --source linux-2.6.34.tar.bz2');
};

export const pack = (command: Command): void => {
	withOut(command)
		.description('collect your changed files and your tests in a zip file, and check that it can be graded')
		.argument('[tree]')
		.option('-o, --output <file>', 'write it here (default: hand-in.zip in the output folder)')
		.option('--tests <folder>', 'add tests that are not in the tree')
		.option('--source <path>', 'the unpatched source that you started from, if you gave one to start');
	addExamples(command, 'aufair pack linux', 'aufair pack linux --tests my-tests -o ada.zip');
};
