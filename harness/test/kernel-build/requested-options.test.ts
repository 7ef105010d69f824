import test from 'ava';
import {readConfigFragments, unmetOptions} from '../../kernel-build/requested-options.js';

const requested = await readConfigFragments([]);
const rescue = 'CONFIG_SCHED_AUFAIR_RESCUE';

test('the rescue option is requested, and reported as unmet if it is off', t => {
	t.deepEqual(unmetOptions(requested, new Map([...requested.all, [rescue, 'n']])), [
		{name: rescue, wanted: 'y', got: 'n'},
	]);
});

test('a tree whose AUFAIR has no rescue option still builds', t => {
	t.deepEqual(unmetOptions(requested, new Map([...requested.all].filter(([name]) => name !== rescue))), []);
});
