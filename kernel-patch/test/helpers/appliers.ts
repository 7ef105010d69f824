import {execa} from 'execa';

const git = (cwd, words, input?) =>
	execa('git', ['-c', 'user.name=Test', '-c', 'user.email=test@localhost', ...words], {cwd, input});

/** The ways in which users apply a patch, and take it out again. */
export const appliers = {
	'patch -p1 -F0': {
		apply: (cwd, input) => execa('patch', ['-p1', '-F0'], {cwd, input}),
		reverse: (cwd, input) => execa('patch', ['-p1', '-F0', '-R'], {cwd, input}),
	},
	'git apply': {
		apply: (cwd, input) => git(cwd, ['apply', '--whitespace=error'], input),
		reverse: (cwd, input) => git(cwd, ['apply', '-R'], input),
	},
	'git am': {
		async apply(cwd, input) {
			await git(cwd, ['init']);
			await git(cwd, ['add', '.']);
			await git(cwd, ['commit', '-m', 'Base']);
			await git(cwd, ['am'], input);
		},
		reverse: cwd => git(cwd, ['revert', '--no-edit', 'HEAD']),
	},
};
