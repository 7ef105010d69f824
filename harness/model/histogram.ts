import {sum} from 'simple-statistics';

/** How often each wait occurred, by its length in turns of other tasks. */
export type Histogram = number[];

/** Longer waits are counted as having this length. */
const maxWait = 4000;

export const histogramOf = (order: number[], into: Histogram = []): Histogram => {
	const previous: number[] = [];
	for (let turn = 0; turn < order.length; turn++) {
		const task = order[turn] ?? 0;
		const before = previous[task];
		previous[task] = turn;
		if (before !== undefined) {
			const wait = Math.min(maxWait, turn - before - 1);
			while (into.length <= wait) {
				into.push(0);
			}

			into[wait] = (into[wait] ?? 0) + 1;
		}
	}

	return into;
};

/** With this many waits expected in a bin, the few stray ones that a kernel thread can cause do not matter. */
const minBinSize = 60;

/**
 * Pearson's chi-square of a sample against a much longer run of a model. Neighbouring bins are joined until the model
 * expects `minBinSize` waits in them, and the last bin takes all the rest.
 */
export const chiSquare = (seen: Histogram, model: Histogram): number => {
	const size = sum(seen);
	const [seenShares, modelShares] = [binned(seen), binned(model)];
	let [total, count, expected, left] = [0, 0, 0, size];
	for (const [bin, modelShare] of modelShares.entries()) {
		const share = modelShare * size;
		count += (seenShares[bin] ?? 0) * size;
		expected += share;
		left -= share;
		if (expected >= minBinSize && left >= minBinSize) {
			total += (count - expected) ** 2 / expected;
			[count, expected] = [0, 0];
		}
	}

	return expected > 0 ? total + (count - expected) ** 2 / expected : total;
};

/**
 * How different two histograms are, from 0 to 1: their squared Hellinger distance. Unlike chi-square, it treats
 * both alike, and so can rank models that are all far off.
 */
export const distance = (a: Histogram, b: Histogram): number => {
	const [first, second] = [binned(a), binned(b)];
	return 1 - sum(first.map((share, bin) => Math.sqrt(share * (second[bin] ?? 0))));
};

/** The share of the waits in each bin. The shortest waits have a bin each, and the bins widen from there on. */
const binned = (histogram: Histogram): number[] => {
	const binOf = (wait: number): number => Math.floor(16 * Math.log(1 + wait / 15));
	const bins = Array.from({length: binOf(maxWait) + 1}, () => 0);
	const total = sum(histogram);
	for (const [wait, count] of histogram.entries()) {
		bins[binOf(wait)] = (bins[binOf(wait)] ?? 0) + count / total;
	}

	return bins;
};
