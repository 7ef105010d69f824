import type {Parameters} from '../../../kernel-patch/parameters.js';
import type {Event} from '../driver.js';

/** A short run with ageing, a tie, a pick at weight 0, a weight that wraps round the ring, and slices that end. */
export const sampleEvents = ({weights, slice}: Parameters): Event[] => {
	const share = (fraction: number): number => Math.max(1, Math.round(fraction * (weights - 1)));
	const wake = (task: number, weight: number): Event => ({kind: 'wake', task, weight});
	const wholeSlice = (weight: number): Event => ({kind: 'ticks', ticks: slice, weight});
	return [
		wake(0, share(0.3)),
		wake(1, share(0.6)),
		wake(2, 1),
		wake(3, 1),
		{kind: 'block'},
		wake(0, weights - 1),
		{kind: 'block'},
		wholeSlice(share(0.4)),
		wholeSlice(share(0.8)),
		wholeSlice(share(0.2)),
	];
};
