import type {QueueState} from './queue-state.js';

/** Says why the rules make a pick, or that they do not. */
export const explainPick = (state: QueueState, name: (pid: number) => string): string => {
	const {pick, waiting, rejoins, zero} = state;
	const [due, ...others] = waiting;
	const picks = `CPU ${pick.cpu} picks ${name(pick.pid)}`;
	if (due?.pid !== pick.pid) {
		return `${picks}. That breaks the rules, which pick ${due ? name(due.pid) : 'nobody'}.`;
	}

	const [rival, ...moreRivals] = others.filter(({weight}) => weight === due.weight);
	const more = ['', ' and one more'][moreRivals.length] ?? ` and ${moreRivals.length} more`;
	const rivals = rival && name(rival.pid) + more;
	const rejoin = rejoins
		? ` Then ${name(rejoins.pid)}, whose turn has just ended, draws weight ${rejoins.weight} and rejoins (D1).`
		: '';
	if (due.weight === 0) {
		const why = rivals ? `it reached weight 0 before ${rivals}` : 'it alone has weight 0';
		return `${picks}: ${why}. No weight changes (R6).${rejoin}`;
	}

	const tie = rivals ? ` It ties with ${rivals}, and wins because it joined their list first (D5).` : '';
	const ageing =
		['but nobody else waits to age', 'so the other task ages by one'][others.length] ??
		`so the ${others.length} other tasks age by one`;
	const why = `no task has weight 0, and its ${due.weight} is the lowest`;
	return `${picks}: ${why}.${tie} The zero index moves on from list ${zero}, ${ageing} (R5).${rejoin}`;
};
