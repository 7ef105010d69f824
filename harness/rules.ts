/** A few words for each rule of docs/rules.md, in the order in which reports list the rules. */
export const ruleNames: Record<string, string> = {
	R1: 'Any number of tasks',
	R2: 'Range of weights',
	R3: 'Drawing weights',
	R4: 'Empty queue',
	R5: 'Lowest weight and ageing',
	R6: 'First to reach weight 0',
	'R2 to R6': 'Order of turns',
	R7: 'One slice, then another task',
	R8: 'Rank of the class',
	S1: 'File and table of the class',
	S2: 'System calls',
	S3: 'One list per weight',
	S4: 'Constant-time ageing',
	S5: 'Bitmap',
	S6: 'Source of random numbers',
	S7: 'Kconfig option',
	T1: 'Fair shares',
	T2: 'Blocking calls',
	T3: 'Slices end',
	T4: 'SCHED_OTHER still runs',
	D1: 'Rejoining after the pick',
	D2: 'Preemption pauses a turn',
	D3: 'Requeueing changes nothing',
	D4: 'Blocking and yielding',
	D5: 'Order of arrival',
	D6: 'Several CPUs',
	D7: 'Like SCHED_IDLE',
	D8: 'Starvation',
	D9: 'Rescue',
	D10: 'Only idle time',
	D11: 'No worse than SCHED_IDLE',
	D12: 'CPU quotas',
};

/** A rule as messages name it, such as "Bitmap (S5)". A group of tests that is no rule, such as Stress, has no code. */
export const describeRule = (rule: string): string => (rule in ruleNames ? `${ruleNames[rule]} (${rule})` : rule);

/** The group of tests in which the core calls each operation of the class. */
export const operationsRule = 'Operations';
