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
	'bit-never-cleared': ['crash-pick_task_aufair'],
	'lone-task-dereferences-null': ['crash-pick_task_aufair'],
	'search-never-wraps': ['hang-pick_task_aufair()'],
	'expired-task-is-lost': ['lost-task', 'crash-pick_task_aufair', 'crash-switched_from_aufair'],
};
