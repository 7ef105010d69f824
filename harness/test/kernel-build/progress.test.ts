import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {setUp} from '../helpers/build.js';
import {build} from '../../kernel-build/index.js';
import {writeFiles} from '../helpers/files.js';

const sources = count => Array.from({length: count}, (_, index) => [`kernel/sched/more${index}.c`, '']);

// The last step waits until the build has learnt its size.
const waitForTotal = `bzImage: | wait
wait: $(objects)
\t@until test -e ../seen; do echo '  LD      x'; sleep 0.1; done
`;

test('a build of many files tells how many there are in all', async t => {
	const {cwd, env, source} = setUp(t, Object.fromEntries(sources(60)));
	fs.appendFileSync(path.join(source, 'Makefile'), waitForTotal);
	Object.assign(process.env, env);
	const out = path.join(cwd, 'out');
	const counts = [];
	const listener = ({detail = ''}) => {
		const [, done, total] = /^(\d+) of (\d+) files/.exec(detail) ?? [];
		if (total !== undefined) {
			counts.push([Number(done), Number(total)]);
			writeFiles(out, {seen: ''});
		}
	};

	await build({source, out, listener});
	const compiled = fs.readFileSync(path.join(out, 'build.log'), 'utf8').match(/^ {2}CC /gm).length;
	t.true(compiled > 60);
	t.deepEqual(counts.at(-1), [compiled, compiled]);
	t.true(counts.every(([, total]) => total === compiled));
});
