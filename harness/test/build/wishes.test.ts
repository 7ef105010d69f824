import test from 'ava';
import {readWishes, unmet} from '../../build/wishes.js';

const wishes = await readWishes([]);
const rescue = 'CONFIG_SCHED_AUFAIR_RESCUE';

test('the rescue is asked for, and missed if it is off', t => {
	t.deepEqual(unmet(wishes, new Map([...wishes.all, [rescue, 'n']])), [{name: rescue, wanted: 'y', got: 'n'}]);
});

test('a tree whose AUFAIR has no such option still builds', t => {
	t.deepEqual(unmet(wishes, new Map([...wishes.all].filter(([name]) => name !== rescue))), []);
});
