import {sum} from 'simple-statistics';
import {z} from 'zod';

export const markSchema = z.object({
	add: z.number().optional(),
	set: z.number().optional(),
	comment: z.string().optional(),
	/** The points for the rubric's items that a reader marks. */
	items: z.record(z.string(), z.number()).optional(),
});

/** One row of the teacher's marks. */
export type Mark = z.infer<typeof markSchema>;

/** Returns the one mark that has the effect of several. */
export const combined = (marks: Mark[]): Mark => {
	const added = marks.flatMap(({add}) => add ?? []);
	return {
		add: added.length > 0 ? rounded(sum(added)) : undefined,
		set: marks.find(({set}) => set !== undefined)?.set,
		comment: marks.flatMap(({comment}) => comment ?? []).join(' / ') || undefined,
		items: Object.fromEntries(marks.flatMap(({items = {}}) => Object.entries(items))),
	};
};

/** `set` replaces the score, and `add` counts on top of either, whatever the order of the rows. */
export const totalWith = (marks: Mark[], score: number | undefined): number | undefined => {
	const {add = 0, set: base = score} = combined(marks);
	return base === undefined ? undefined : Math.max(0, rounded(base + add));
};

/** Removes the error that binary fractions leave in a sum. */
export const rounded = (points: number): number => Number(points.toFixed(6));
