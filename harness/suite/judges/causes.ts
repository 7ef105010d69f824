import type {Mistake} from '../../model/mistakes.js';
import type {Cause} from '../../results/results.js';
import {describeRule, operationsRule} from '../../rules.js';

const cause = (id: string, rule: string, symptomOf: string[], ...sentences: string[]): Cause => ({
	id,
	rule,
	text: sentences.join(' '),
	symptomOf: ['fair-class', ...symptomOf],
});

/** The ids of the causes that spoil a slice in any company. */
const wrongSlice = ['slice-length', 'endless-slice', 'picked-again', 'lost-task', 'wake-preempts', 'refill'];

/** Prefixes of the ids of all causes that can keep a task from getting its turns. */
const starving = ['endless-slice', 'lost-task', 'wake-preempts', 'order-', 'picked-again', 'refill'];

/** The likely causes of failures, worded for students. Each lists the causes of which it can be a mere symptom. */
export const causes = {
	fairClass: cause(
		'fair-class',
		'R8',
		[],
		'Tasks have the policy, but the fair class runs them.',
		'Set p->sched_class wherever the core chooses a class, and rank yours below the fair class.',
	),
	outranksFair: cause(
		'fair-class-outranked',
		'R8',
		[],
		'The class ranks above the fair class.',
		'It belongs between that and the idle class.',
	),
	fairChild: cause(
		'fair-child',
		'R8',
		[],
		'A child keeps the policy, but the fair class runs it.',
		'sched_fork() chooses its class anew: choose yours there, or reset the policy too.',
	),
	fairAfterBoost: cause(
		'fair-after-boost',
		'R8',
		[],
		'After a priority boost, the task lands in the fair class.',
		'rt_mutex_setprio() chooses its class anew.',
	),
	noPreemption: cause(
		'no-preemption',
		'R8',
		[],
		'A waking task of a higher class does not take the CPU at once.',
		"On 2.6.34, your check_preempt_curr() must reschedule for it. Later, the core does, by the classes' rank.",
	),
	endlessSlice: cause(
		'endless-slice',
		'R7',
		['lost-task', 'picked-again'],
		'One task keeps the CPU: its slice never ends, or the others are lost.',
		'task_tick() must count the slice down and reschedule, and the last task must rejoin after the next pick.',
	),
	refill: cause(
		'refill',
		'R7',
		['lost-task', 'picked-again', 'endless-slice'],
		'Preemption refills the slice, so a task that wakes often makes a turn endless.',
		'Refill it only for a new turn.',
	),
	niceRefill: cause(
		'nice-refill',
		'R7',
		['lost-task', 'picked-again', 'endless-slice'],
		'Renicing refills the slice, so a task can make its turn endless.',
		'The core dequeues and enqueues a task for that: do not refill on every enqueue.',
	),
	sliceLength: cause(
		'slice-length',
		'R7',
		['picked-again'],
		'The slice has another length.',
		'Check the number that it is set to, and that it counts ticks and not milliseconds.',
	),
	sliceAfterBlocking: cause(
		'slice-after-blocking',
		'R7',
		wrongSlice,
		'After a task has blocked, its next slice has another length.',
		'Set the whole slice for each new turn, whatever was left of the last.',
	),
	arrivalChangesSlice: cause(
		'arrival-changes-slice',
		'R7',
		[...wrongSlice, 'slice-after-blocking'],
		"A task that arrives changes the length of the running task's turn.",
		'An arrival must leave that turn and its slice alone.',
	),
	sharedSlice: cause(
		'shared-slice',
		'R7',
		wrongSlice,
		'Slices have another length while a second CPU runs AUFAIR tasks.',
		'Count the ticks for each task or for each CPU, not in one variable for all.',
	),
	sharedQueue: cause(
		'shared-queue',
		'R5',
		starving,
		'The order of turns is wrong while a second CPU runs AUFAIR tasks.',
		'Each CPU needs its own lists, bitmap and zero index.',
	),
	pickCost: cause(
		'pick-cost',
		'S4',
		[],
		'A pick takes longer when more tasks wait.',
		'Ageing must move only the zero index, and no loop may visit the waiting tasks.',
	),
	pickedAgain: cause(
		'picked-again',
		'R7',
		[],
		'The task whose slice has ended can be picked again.',
		'Skip it, or let it rejoin only after the pick.',
	),
	wakePreempts: cause(
		'wake-preempts',
		'R7',
		[],
		'One AUFAIR task takes the CPU from another.',
		'A weight counts only at a pick: do not reschedule when a lower one arrives.',
	),
	lostTask: cause(
		'lost-task',
		'T1',
		[],
		'A ready task is never picked.',
		'Look whether it is in a list, whether its bit is set, and whether the search wraps round to it.',
	),
	lostAlone: cause(
		'lost-alone',
		'R7',
		['lost-task'],
		'A task that is alone does not go on after its slice.',
		'If there is no other, pick it again.',
	),
	lostAmongMany: cause(
		'lost-in-crowd',
		'R1',
		['lost-task'],
		'With very many tasks, some are lost.',
		'Look for a fixed array, or a count that overflows.',
	),
	unfair: cause(
		'unfair',
		'T1',
		starving,
		'The order of turns is not that of the rules.',
		`If the test of ${describeRule('R5')} passes, look at how a task rejoins when its slice ends.`,
	),
	starved: (operations: string): Cause =>
		cause(
			`starved-${operations}`,
			operationsRule,
			starving,
			`A task is lost, or keeps the CPU, after the core calls ${operations}.`,
		),
	neverIdle: cause(
		'never-idle',
		'R4',
		[],
		'With no ready task, the CPU does not idle.',
		'The pick must return NULL, and a task that blocks must leave its list.',
	),
	badCall: cause('bad-call', 'S2', [], 'sched_setscheduler() does not take the policy as it takes the others.'),
};

/** The cause of a wrong order of turns, given the known mistakes that fit it. `how` says how those turns ended. */
export const orderCause = (fitting: Mistake[], how: 'blocking' | 'yielding'): Cause => {
	const [only, ...others] = fitting;
	const symptomOf = ['wake-preempts', 'lost-task', ...(how === 'yielding' ? ['order-'] : [])];
	if (only === undefined || others.length > 2) {
		return cause(
			'order-unknown',
			'R2 to R6',
			symptomOf,
			'Not clear: no single known mistake gives these waits.',
			'Check the draw, the search and the ageing against the rules.',
		);
	}

	if (others.length > 0) {
		const choices = fitting.map(({rule, text}) => `\n  ${describeRule(rule)}: ${text}`);
		return cause('order-unclear', 'R2 to R6', symptomOf, `Not clear. Each of these fits:${choices.join('')}`);
	}

	return cause(`order-${only.id}`, only.rule, symptomOf, only.text);
};
