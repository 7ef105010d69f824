/** The slips that are also tried in a guest, each with the ids of the causes that `--rules` may name for it. */
export const guestCauses: Record<string, string[]> = {
	'one-tick-counter-for-all-cpus': ['shared-slice'],
	'one-zero-index-for-all-cpus': ['shared-queue'],
	'unused-ticks-carry-over': ['slice-after-blocking'],
	'rest-of-the-slice-after-blocking': ['slice-after-blocking'],
	'arrival-ends-the-turn': ['wake-preempts', 'arrival-changes-slice'],
	'arrival-refills-the-turn': ['arrival-changes-slice'],
	'ageing-moves-every-task': ['pick-cost'],
	'pick-counts-the-tasks': ['pick-cost'],
	'last-in-first-out': ['order-last-in-first-out'],
	'no-ageing': ['order-no-ageing'],
	'bit-never-cleared': ['crash-pick_task_aufair'],
	'lone-task-dereferences-null': ['crash-pick_task_aufair'],
	'search-never-wraps': ['hang-pick_task_aufair()'],
	'expired-task-is-lost': ['lost-task', 'endless-slice', 'crash-pick_task_aufair', 'crash-switched_from_aufair'],
};

/** Those of them with which the class still does most of its work. */
export const subtleSlips = new Set([
	'one-tick-counter-for-all-cpus',
	'one-zero-index-for-all-cpus',
	'unused-ticks-carry-over',
	'rest-of-the-slice-after-blocking',
	'arrival-refills-the-turn',
	'ageing-moves-every-task',
	'pick-counts-the-tasks',
	'last-in-first-out',
]);
