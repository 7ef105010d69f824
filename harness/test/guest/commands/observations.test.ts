import test from 'ava';
import {z} from 'zod';
import {parseObservations} from '../../../guest/commands/observations.js';

const observed = (stdout, rest = {}) =>
	parseObservations('turns', {status: 0, stdout, stderr: '', ...rest}, z.object({a: z.array(z.number())}));

test('observations merge', t => {
	t.deepEqual(observed('{"a":[1]}\n{"b":2}\n{"a":[2,3]}\n{"done":true}\n'), {a: [1, 2, 3]});
});

for (const [what, stdout, rest, message] of [
	['a missing result', '{"done":true}\n', {}, /result is missing/],
	['a report without its end', '{"a":[1]}\n', {}, /incomplete/],
	['a cut line', '{"a":[1', {}, /no observation/],
	['a failed program', '{"a":[1]}\n{"done":true}\n', {status: 139}, /status 139/],
	['a failed task', '{"a":[1]}\n{"done":true}\n', {stderr: 'fork: no memory'}, /\$ turns\n\nfork: no memory/],
]) {
	test(`${what} is a failure`, t => {
		t.throws(() => observed(stdout, rest), {message});
	});
}
