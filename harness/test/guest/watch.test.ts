import test from 'ava';
import {fallsSilent} from '../../guest/watch.js';

const samples = async function* (idle, seconds) {
	for (let second = 0; second < seconds; second++) {
		yield {idle, seconds: 1};
	}
};

const never = () => new Promise(() => {});

test('only a guest that is idle and does not answer is given up', async t => {
	t.true(await fallsSilent(samples(true, 20), never));
	t.false(await fallsSilent(samples(true, 1000), async () => {}));
	t.false(await fallsSilent(samples(false, 1000), () => t.fail('a busy guest was disturbed')));
});
