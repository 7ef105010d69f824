import test from 'ava';
import {checkFunctions} from '../../grade/check-functions.js';
import {findTool} from '../../host/requirements.js';
import {rightSolutions} from '../../tools/mutants/starter/solutions.js';
import {classFile, fakeTools} from '../helpers/course.js';
import {scratch} from '../helpers/files.js';

test('a compiler that rejects every solution, and nothing else, costs nobody their credit', async t => {
	const refusal = `case "$*" in *solution.c*) echo 'solution.c:1:1: error: no' >&2; exit 1;; esac`;
	const gcc = `${refusal}\nexec ${findTool('gcc')} "$@"`;
	process.env.PATH = `${fakeTools(t, {gcc})}:${process.env.PATH}`;
	const changes = new Map([[classFile, rightSolutions.get('answer')]]);
	const settings = {scratch: scratch(t), sandbox: 'trusted', signal: new AbortController().signal};
	await t.throwsAsync(checkFunctions(changes, settings), {message: /does not accept its own answer/});
});
