import {standardDeviation} from 'simple-statistics';

export type Statistics = {
	/** Jain's index of the tasks' numbers of turns: 1 is equal shares. */
	fairness: number;
	fewestTurns: number;
	/** The longest wait of any task, counted in turns of other tasks. */
	longestWait: number;
	/** The standard deviation of the waits. It is 0 for round robin. */
	waitSpread: number;
};

export const statisticsOf = (order: number[], tasks: number): Statistics => {
	const counts = turnCounts(order, tasks);
	const waits = waitsOf(order);
	// A task also waits before its first turn, and may still be waiting at the end.
	const open = counts.flatMap((count, task) =>
		count === 0 ? [order.length] : [order.indexOf(task), order.length - 1 - order.lastIndexOf(task)],
	);
	return {
		fairness: order.length ** 2 / (tasks * counts.reduce((sum, count) => sum + count ** 2, 0)),
		fewestTurns: Math.min(...counts),
		longestWait: [...waits, ...open].reduce((a, b) => Math.max(a, b), 0),
		waitSpread: waits.length === 0 ? 0 : standardDeviation(waits),
	};
};

export const turnCounts = (order: number[], tasks: number): number[] => {
	const counts = Array.from({length: tasks}, () => 0);
	for (const task of order) {
		counts[task] = (counts[task] ?? 0) + 1;
	}

	return counts;
};

/** The number of other tasks' turns between each two consecutive turns of a task. */
export const waitsOf = (order: number[]): number[] => {
	const previous = new Map<number, number>();
	const waits = [];
	for (const [turn, task] of order.entries()) {
		const before = previous.get(task);
		previous.set(task, turn);
		if (before !== undefined) {
			waits.push(turn - before - 1);
		}
	}

	return waits;
};
