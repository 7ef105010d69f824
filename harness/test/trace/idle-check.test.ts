import test from 'ava';
import {checkIdleSwitches} from '../../trace/idle-check.js';

test('only a CPU that goes idle while a task is ready on that very CPU is a fault', t => {
	const events = [
		{time: 4, cpu: 1, event: 'idle'},
		{time: 1, cpu: 0, event: 'arrive', pid: 7},
		{time: 2, cpu: 1, event: 'idle'},
		{time: 3, cpu: 1, event: 'arrive', pid: 8},
		{time: 5, cpu: 0, event: 'leave', pid: 7},
		{time: 6, cpu: 0, event: 'idle'},
	];
	t.deepEqual(checkIdleSwitches(events), {checked: 3, faults: ['CPU 1 went idle while task 8 was ready on it']});
});

test('events of the same time are no fault in any order', t => {
	const events = ['leave', 'arrive', 'idle'].map(event => ({time: 1, cpu: 0, event, pid: 7}));
	t.deepEqual(checkIdleSwitches([...events, {time: 2, cpu: 0, event: 'idle'}]).faults, []);
});
