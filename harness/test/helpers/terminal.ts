import path from 'node:path';
import {execaSync} from 'execa';
import {until} from './cli.js';
import {scratch} from './files.js';

/** More lines than the screen has, so that some are in the scrollback. */
const earlierLines = Array.from({length: 15}, (_, index) => `earlier ${index + 1}`);

/** Runs a shell command in a private tmux, below some earlier output. */
export const inTerminal = (t, command, {columns, cwd = '.', env = {}}) => {
	const socket = path.join(scratch(t), 'socket');
	const options = {env: {...env, LC_ALL: 'C.UTF-8'}, stripFinalNewline: false};
	const tmux = (...args) => execaSync('tmux', ['-f', '/dev/null', '-S', socket, ...args], options).stdout;
	const script = `seq -f 'earlier %g' 14; printf 'earlier 15'; ${command}; echo "status $?"; exec sleep 1000`;
	tmux('new-session', '-d', '-x', `${columns}`, '-y', '10', '-c', path.resolve(cwd), 'sh', '-c', script);
	t.teardown(() => tmux('kill-server'));

	const text = () => tmux('capture-pane', '-p', '-J', '-S', '-').replaceAll(/ +$/gm, '').trimEnd();
	return {
		tmux,
		/** Waits for `pattern`. Resolves to all that is below the earlier output, which must be whole. */
		async shows(pattern) {
			let seen = '';
			await until(() => pattern.test((seen = text())) || /^status \d+$/m.test(seen));
			t.regex(seen, pattern);
			const earlier = earlierLines.join('\n');
			t.is(seen.slice(0, earlier.length), earlier);
			return seen.slice(earlier.length).trimStart();
		},
	};
};
