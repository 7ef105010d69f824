import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {checkWarnings, dropWarnedObjects} from '../../tools/matrix/warnings.js';
import {setUp} from '../helpers/build.js';
import {writeFiles} from '../helpers/files.js';

test('the matrix sees the warning of a file that the last build did not compile, until it is mended', async t => {
	const {cwd, source, build, compiled} = setUp(t, {'kernel/sched/loud.c': 'warning: no tea\n'});
	const out = path.join(cwd, 'out');
	const isClean = () => checkWarnings('mock', out, {print: () => undefined});
	await build();
	fs.appendFileSync(path.join(source, 'kernel/sched/fair.c'), '\n');
	await build();
	t.deepEqual(compiled(), ['fair.o']);
	t.false(isClean());

	dropWarnedObjects(out);
	await build();
	t.false(isClean());

	writeFiles(source, {'kernel/sched/loud.c': ''});
	dropWarnedObjects(out);
	await build();
	t.true(isClean());
});
