import test from 'ava';
import {becomesUnreachable} from '../../../guest/commands/liveness.js';

const samples = async function* (idle, seconds) {
	for (let second = 0; second < seconds; second++) {
		yield {idle, seconds: 1};
	}
};

const never = () => new Promise(() => {});

test('only a guest that is idle and does not answer is given up', async t => {
	t.true(await becomesUnreachable(samples(true, 20), never));
	t.false(await becomesUnreachable(samples(true, 1000), async () => {}));
	t.false(await becomesUnreachable(samples(false, 1000), () => t.fail('a busy guest was disturbed')));
});
