import test from 'ava';
import {CrashBudget} from '../../runner/crash-budget.js';
import {causeOfCrash} from '../../runner/crash-causes.js';

for (const [console, id, text, kind = 'fatal'] of [
	['The kernel oopsed.\n| RIP: 0010:brew+0x1/0x9 at tea.c:7', 'crash-brew', /crashes in brew\(\) at tea\.c:7\.$/],
	['The kernel oopsed.\n| IP: [<ffffffff81020304>] brew+0x1/0x9', 'crash-brew', /crashes in brew\(\)\.$/],
	['The kernel printed a warning.\n| WARNING: at tea.c:1 brew+0x1/0x2()', 'crash-brew', /warns in brew/, 'warning'],
	[
		'| RIP: 0010:0x0\n| Call Trace:\n|  ? __die+0x1/0x2\n' +
			'|  ? asm_exc_page_fault+0x1/0x2\n|  ? do_sched_yield+0x1/0x2',
		'null-operation-yield_task',
		/leaves NULL: yield_task\.$/,
	],
	[
		'| IP: [<(null)>] (null)\n| Call Trace:\n|  [<ffffffff81020304>] ? set_user_nice.part.0+0x1/0x2',
		'null-operation-prio_changed',
		/leaves NULL: prio_changed\.$/,
	],
	[
		'| RIP: 0010:0x0\n| Call Trace:\n|  pour+0x1/0x2\n|  ? sched_tick+0x1/0x2',
		'null-operation',
		/from pour\(\)\. Either/,
	],
	['The kernel oopsed.\n| IP: [<(null)>] (null)', 'null-operation', /address 0\. Either .* no task/],
	[
		'| RIP: 0010:__list_del+0x1/0x9\n| Call Trace:\n|  ? exc_page_fault+0x1/0x2\n' +
			'|  ? aufair_del.isra.0+0x1/0x2 at a.c:3',
		'crash-aufair_del',
		/crashes in aufair_del\(\) at a\.c:3\.$/,
	],
]) {
	test(`${JSON.stringify(console)} has its cause`, t => {
		const cause = causeOfCrash({kind, summary: '', console}, 'T3');
		t.is(cause.id, id);
		t.regex(cause.text, text);
	});
}

test('a CPU that loops in a silent panic is not taken for an endless loop', t => {
	const causeOf = cpu => causeOfCrash({kind: 'hang', summary: '', cpus: [{mode: 'kernel', ...cpu}]}, 'T3');
	t.like(causeOf({function: 'delay', callers: ['blink', 'panic', 'brew', 'pour']}), {
		id: 'panic-brew',
		text: 'The kernel panicked without a message, probably in brew().',
	});
	t.is(causeOf({function: 'panic'}).text, 'The kernel panicked without a message.');
	t.is(causeOf({function: 'delay', callers: ['brew']}).id, 'hang-delay()');
});

test('the cause of a hang comes from the states of the CPUs and tasks, not from its summary', t => {
	const idle = {mode: 'idle', interrupts: true};
	const idOf = diagnosis => causeOfCrash({summary: 'CPU 0 is in tea(): ready', ...diagnosis}, 'T3').id;
	t.is(idOf({kind: 'hang', cpus: [idle, {mode: 'kernel', function: 'brew'}]}), 'hang-brew()');
	t.is(idOf({kind: 'no-progress', cpus: [idle], tasks: {someReady: true}}), 'lost-task');
	t.regex(idOf({kind: 'no-progress', cpus: [idle], tasks: {someReady: false}}), /^loss-/);
});

test('a run gives up on a rule, and then on all, once stalls have taken as long as one test may', t => {
	const crashBudget = new CrashBudget();
	crashBudget.add('T2', 0.25);
	t.is(crashBudget.reasonToStop('T2'), undefined);
	crashBudget.add('T2', 0.25);
	t.regex(crashBudget.reasonToStop('T2'), /in the tests of Blocking calls \(T2\)\.$/);
	t.is(crashBudget.reasonToStop('T3'), undefined);
	[...'abcdefgh'].forEach(rule => crashBudget.add(rule, 0));
	t.regex(crashBudget.reasonToStop('T3'), /^Not run/);
});
