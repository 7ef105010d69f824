/** The kernels that tests run on. Each is a list of words for the class in kernel/aufair.c. */
export type Kernel = {text: string; words: string; seed: number};

export const demands = ['T1', 'T2', 'T3', 'T4'] as const;

export type Demand = (typeof demands)[number];

export type Fault = Kernel & {demand: Demand};

/**
 * The readings differ where a test cannot help meeting the difference. Fork, yield and CPU time work as in the starter
 * on all of them, since students write their tests for their own class.
 */
const readings = [
	{text: 'preemption pauses a turn', words: 'pauses'},
	{text: 'preemption ends a turn', words: 'preemption-ends,stays-listed,skip,draw-at-end'},
	{text: 'a preempted task waits again', words: 'preemption-requeues,skip,draw-at-pick'},
];

export const rightKernels: Kernel[] = [...readings, ...readings].map((reading, index) => ({
	...reading,
	seed: index + 1,
}));

const faultsByDemand: Record<Demand, Record<string, string>> = {
	T1: {
		'few-tasks': 'Tasks beyond the 32nd are lost',
		'favours-some': 'Every third task always draws weight 0',
		'starves-some': 'Every third task runs only if no other is ready',
	},
	T2: {
		'never-wakes': 'A task that blocks never returns',
		'some-wake-late': 'Every third task returns five slices late from blocking',
		'some-wake-last': 'Every third task wakes only if no other is ready',
	},
	T3: {
		endless: 'A slice has no end',
		'second-endless': "A task's second slice has no end",
		'slow-ticks': 'A slice lasts 50 times as long',
	},
	T4: {
		'starves-fair': 'The class outranks SCHED_OTHER, which never runs',
		'above-fair': 'The class outranks SCHED_OTHER, which gets 5%',
		'not-entered': 'sched_setscheduler() succeeds and changes nothing',
	},
};

/** Each is the first right kernel, with its seed, and one fault. So nothing else can change a test's result. */
export const faults: Fault[] = demands.flatMap(demand =>
	Object.entries(faultsByDemand[demand]).map(([words, text]) => ({demand, text, words, seed: 1})),
);

export const describeRight = ({text, seed}: Kernel): string => `the right kernel where ${text}, with seed ${seed}`;
