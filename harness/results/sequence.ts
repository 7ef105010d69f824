/** A run of a solution in `aufair check`, as its page shows it. */
export type Sequence = {
	title: string;
	/** The number of lists. */
	weights: number;
	steps: SequenceStep[];
	/** What is wrong with the last step, if it breaks a rule. */
	failure?: string;
	/** Names the run that `right` comes from, as in "With a right aufair_add()". */
	rightTitle?: string;
};

export type SequenceStep = Shown & {
	/** Why the rules allow the step, if it is a pick. */
	reason?: string;
	before: QueueView;
	/** What the same events have led to by then, with right functions. */
	right?: Shown;
};

/** There is no queue after a step that has crashed or hung. */
export type Shown = {text: string; after?: QueueView};

/** One CPU's queue as the solution has it. */
export type QueueView = {
	/** Only if the sequence has several. */
	cpu?: number;
	zero: number;
	bits: number[];
	/** First those in the lists, in their order there. */
	tasks: TaskView[];
};

export type TaskView = {
	task: number;
	name: string;
	list?: number;
	/** What the rules say of the task, such as "weight 4". They say nothing after a wrong step. */
	byRules: string;
	isPicked: boolean;
};
