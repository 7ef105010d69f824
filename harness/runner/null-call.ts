import type {Cause} from '../results/results.js';
import {operationsRule} from '../rules.js';

/**
 * Functions of the scheduler core, each with the operations that it calls and that an otherwise working class may lack.
 */
const callers: Array<[RegExp, operations: string]> = [
	[/sched_yield$/, 'yield_task'],
	[/^task_sched_runtime$/, 'update_curr'],
	[/^set_user_nice$/, 'prio_changed'],
	[/^check_class_changed$/, 'switched_to or prio_changed'],
	[/set_cpus_allowed/, 'set_cpus_allowed'],
	[/^(select_task_rq|try_to_wake_up|wake_up_new_task|sched_exec|sched_fork)$/, 'select_task_rq'],
	[/^sched(uler)?_tick$/, 'task_tick'],
];

/** Works out which operation was NULL when a kernel jumped to address 0, from the caller in its stack trace. */
export const causeOfNullCall = (report: string): Cause => {
	const text = "The core called an operation that the class's table leaves NULL";
	const caller = callerIn(report);
	const [, operations] = callers.find(([pattern]) => pattern.test(caller ?? '')) ?? [];
	if (operations === undefined) {
		// A pick from an empty list returns a pointer into the run queue, where the core finds no operations either.
		const unclear =
			`The kernel jumped to address 0${caller === undefined ? '' : `, from ${caller}()`}. ` +
			"Either an operation in the class's table is NULL, or the pick returned something that is no task, " +
			'as it does where a bit is set for an empty list.';
		return {id: 'null-operation', rule: 'T1', text: unclear, symptomOf: ['null-operation-', 'crash-']};
	}

	// A caller can have two candidates. If another test finds which of them is NULL, this failure is a symptom of that.
	const symptomOf = operations.split(' or ').map(name => `null-operation-${name}`);
	return {id: `null-operation-${operations}`, rule: operationsRule, text: `${text}: ${operations}.`, symptomOf};
};

// The return address is on top of the stack. Some kernels first list the frames of the page fault's own handler.
const callerIn = (report: string): string | undefined => {
	const [, trace = ''] = report.split('Call Trace:');
	const frames = [...trace.matchAll(/(\w+)[\w.]*\+0x[\da-f]+\/0x/g)].map(([, name]) => name);
	return frames[frames.indexOf('asm_exc_page_fault') + 1];
};
