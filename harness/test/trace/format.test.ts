import test from 'ava';
import {versionFor} from '../../trace/format.js';
import {loopEvents} from '../helpers/trace.js';

test('a trace gets the oldest version that can hold it', t => {
	const events = loopEvents(3, 10);
	t.is(versionFor(events), 1);
	t.is(versionFor([...events, {time: 0, cpu: 0, event: 'rescue', pid: 1, left: 0}]), 2);
	t.is(versionFor([...events, {time: 0, cpu: 0, event: 'leave', pid: 1, reason: 'rescued', left: 0}]), 3);
});
