import test from 'ava';
import {execa} from 'execa';
import {withParentDeathSignal} from '../../processes/parent-death.js';

test('a command with a parent-death signal keeps its pid and its arguments', async t => {
	const child = execa(...withParentDeathSignal(['sh', '-c', 'echo $$ "$0"', 'a  $b']));
	t.is((await child).stdout, `${child.pid} a  $b`);
});

test('the command does not start under another parent, as when ours has just died', async t => {
	const {stdout} = await execa('sh', [
		'-c',
		'"$@"; echo $?',
		'-',
		...withParentDeathSignal(['echo', 'started']).flat(),
	]);
	t.is(stdout, '1');
});
