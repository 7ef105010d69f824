import test from 'ava';
import {Replay} from '../../trace/replay.js';
import {header, loopEvents} from '../helpers/trace.js';

const join = (pid, weight, cpu = 0) => ({event: 'join', pid, weight, cpu, name: 'a'});
const pick = (pid, weight, left = 100_000) => ({event: 'pick', pid, weight, left});
const end = (pid, reason = 'expired', left = 0) => ({event: 'end', pid, reason, left});
const leave = (pid, reason) => ({event: 'leave', pid, reason, left: 0});
const pause = (pid, left) => ({event: 'pause', pid, weight: 0, left});
const resume = (pid, left) => ({event: 'resume', pid, weight: 0, left});
const rescue = (pid, left = 100_000) => ({event: 'rescue', pid, left});
const release = (pid, left = 99_000) => ({event: 'release', pid, left});
const arrive = (pid, weight) => ({event: 'migrate', pid, weight, from: 0, cpu: 1});

const replayOf = (events, changes = {}) => {
	const replay = new Replay({...header, ...changes});
	events.forEach((event, index) => replay.apply({time: index * 1e6, cpu: 0, ...event}));
	return replay.result();
};

test('a correct trace passes', t => {
	t.like(replayOf(loopEvents(120, 5000)), {picks: 5000, mismatch: undefined, uniformity: {verdict: 'uniform'}});
	t.like(
		replayOf([
			join(1, 5),
			join(2, 9),
			pick(1, 5),
			pause(1, 70),
			resume(1, 70),
			leave(2, 'migrated'),
			arrive(2, 8),
			end(1),
			join(1, 3),
			pick(1, 3),
			end(1, 'blocked', 50_000),
			leave(1, 'blocked'),
			join(1, 7, 1),
		]),
		{picks: 2, pauses: 1, migrations: 1, mismatch: undefined},
	);
});

const lend = pid => [leave(pid, 'rescued'), rescue(pid)];

test('a task on loan is in no queue, comes back with its weight on any CPU, or never', t => {
	t.like(
		replayOf([
			...[join(1, 3), join(2, 9), join(3, 20), pick(1, 3), pause(1, 500)],
			...[end(1, 'rescued', 500), ...lend(1), ...lend(3), pick(2, 8)],
			...[release(1), {...arrive(1, 3), cpu: 0}, end(2), ...lend(2), release(2), join(2, 50)],
			...[join(3, 70), ...lend(3), {...release(3), cpu: 1}, arrive(3, 70), pick(1, 3, 400)],
		]),
		{picks: 3, rescues: 4, mismatch: undefined},
	);
});

test("in version 2, a rescue keeps the task's place, and comes out of its slice", t => {
	t.like(
		replayOf([
			join(1, 0),
			join(2, 4),
			pick(1, 0),
			end(1),
			rescue(1, 0),
			release(1, -50),
			pick(2, 4),
			join(1, 7),
			pause(2, 500),
			rescue(1),
			release(1),
			rescue(2, 500),
			release(2, 400),
			resume(2, 400),
			end(2),
			pick(1, 7, 99_000),
		]),
		{picks: 3, rescues: 3, mismatch: undefined},
	);
});

for (const [rule, what, events] of [
	['R2', 'a weight out of range', [join(1, 100)]],
	['R3', 'a constant weight', Array.from({length: 1000}, () => [join(1, 50), leave(1, 'switched')]).flat()],
	['R4', 'a pick from nothing', [pick(1, 0)]],
	['R5', 'not the lowest weight', [join(1, 5), join(2, 3), pick(1, 5)]],
	['R5', 'no ageing', [join(1, 5), join(2, 9), pick(1, 5), end(1), pick(2, 9)]],
	['R6', 'ageing at weight 0', [join(1, 0), join(2, 9), pick(1, 0), end(1), pick(2, 8)]],
	['R6', 'the later of two at weight 0', [join(1, 0), join(2, 0), pick(2, 0)]],
	['R7', 'a slice that ends early', [join(1, 0), pick(1, 0), end(1, 'expired', 10_000)]],
	['R7', 'a short slice', [join(1, 0), pick(1, 0), end(1), join(1, 0), pick(1, 0, 90_000)]],
	['R7', 'the same task again', [join(1, 0), join(2, 9), pick(1, 0), end(1), pick(1, 0)]],
	['D1', 'rejoining before the pick', [join(1, 0), join(2, 9), pick(1, 0), end(1), join(1, 3)]],
	['D1', 'not rejoining', [join(1, 0), join(2, 9), pick(1, 0), end(1), pick(2, 9), end(2)]],
	['D2', 'a refilled slice', [join(1, 0), pick(1, 0), pause(1, 500), resume(1, 100_000)]],
	['D2', 'a pick during a pause', [join(1, 0), join(2, 0), pick(1, 0), pause(1, 500), pick(2, 0)]],
	['D3', 'a second draw', [join(1, 50), join(1, 2)]],
	['D5', 'the later of two equals', [join(1, 4), join(2, 4), pick(2, 4)]],
	['D6', 'a weight changed by a move', [join(1, 4), leave(1, 'migrated'), arrive(1, 9)]],
	['D6', 'a draw after a move', [join(1, 4), leave(1, 'migrated'), join(1, 9, 1)]],
	['D6', 'a weight changed by a loan', [join(1, 4), ...lend(1), release(1), arrive(1, 9)]],
	['D6', 'a draw after a loan', [join(1, 4), ...lend(1), release(1), join(1, 9)]],
	['R4', 'a pick of a task on loan', [join(1, 4), ...lend(1), pick(1, 4)]],
	['D9', 'a rescue of a task that is not ready', [rescue(1)]],
	['D9', 'a rescue beside a running turn', [join(1, 0), join(2, 4), pick(1, 0), rescue(2)]],
	['D9', 'two rescues at once', [join(1, 0), join(2, 4), rescue(1), rescue(2)]],
	['D9', 'a pick during a rescue', [join(1, 0), rescue(1), pick(1, 0)]],
	['D9', 'a turn resumed during a rescue', [join(1, 0), pick(1, 0), pause(1, 500), rescue(1), resume(1, 500)]],
	['D9', 'leaving during a rescue', [join(1, 0), rescue(1), leave(1, 'blocked')]],
	['D9', 'a release without a rescue', [join(1, 0), release(1)]],
	['D3', 'a new draw after a rescue', [join(1, 50), rescue(1), release(1), join(1, 2)]],
	['R7', 'a short slice before a rescue', [join(1, 0), pick(1, 0), end(1), join(1, 0), rescue(1, 90_000)]],
]) {
	test(`${what} breaks ${rule}`, t => {
		t.is(replayOf(events).mismatch?.rule, rule);
	});
}

test('a mismatch names the rule, the time, the CPU and the queue', t => {
	t.is(
		replayOf([join(1, 5), join(2, 3), pick(1, 5)]).mismatch.message,
		'Lowest weight and ageing (R5) is broken at 0.002000 s on CPU 0. ' +
			'Task 1 was picked; the rules pick task 2, of weight 3.\n' +
			'The queue before that: turn: none; to rejoin: none; waiting (task:weight, next first): 2:3 1:5',
	);
});

test('lost events fail the replay', t => {
	t.regex(replayOf(loopEvents(3, 10), {lost: 4}).mismatch.message, /lost 4 events/);
});
