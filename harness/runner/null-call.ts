import type {Cause} from '../results/results.js';

/** Functions of the core, and what a class that could run a task at all may lack there. */
const callers: Array<[RegExp, operations: string]> = [
	[/sched_yield$/, 'yield_task'],
	[/^task_sched_runtime$/, 'update_curr'],
	[/^set_user_nice$/, 'prio_changed'],
	[/^check_class_changed$/, 'switched_to or prio_changed'],
	[/set_cpus_allowed/, 'set_cpus_allowed'],
	[/^(select_task_rq|try_to_wake_up|wake_up_new_task|sched_exec|sched_fork)$/, 'select_task_rq'],
	[/^sched(uler)?_tick$/, 'task_tick'],
];

/** For a kernel that has jumped to address 0: which operation that was, as far as the caller in its trace tells. */
export const causeOfNullCall = (report: string): Cause => {
	const text = "The core called an operation that the class's table leaves NULL";
	const caller = callerIn(report);
	const [, operations] = callers.find(([pattern]) => pattern.test(caller ?? '')) ?? [];
	if (operations === undefined) {
		const from = caller === undefined ? '' : `, from ${caller}()`;
		return {id: 'null-operation', rule: 'S1', text: `${text}${from}.`, symptomOf: ['null-operation-']};
	}

	// Where another test finds which of two it is, this is one more sign of that.
	const symptomOf = operations.split(' or ').map(name => `null-operation-${name}`);
	return {id: `null-operation-${operations}`, rule: 'S1', text: `${text}: ${operations}.`, symptomOf};
};

// The return address is on top of the stack. Some kernels first list the frames of the page fault's own handler.
const callerIn = (report: string): string | undefined => {
	const [, trace = ''] = report.split('Call Trace:');
	const frames = [...trace.matchAll(/(\w+)[\w.]*\+0x[\da-f]+\/0x/g)].map(([, name]) => name);
	return frames[frames.indexOf('asm_exc_page_fault') + 1];
};
