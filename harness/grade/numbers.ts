import {z} from 'zod';
import {defaultLineName} from '../../kernel-patch/lines/index.js';
import {defaults} from '../../kernel-patch/parameters.js';

/** What a solution is judged by. Without a `policy`, each kernel has its line's own. */
export const numbersSchema = z.object({
	weights: z.number(),
	slice: z.number(),
	policy: z.number().optional(),
	linux: z.string(),
});

export type Numbers = z.infer<typeof numbersSchema>;

export const defaultNumbers: Numbers = {...defaults, linux: defaultLineName};

export const areSameNumbers = (a: Numbers, b: Numbers): boolean => describeNumbers(a) === describeNumbers(b);

export const describeNumbers = ({weights, slice, policy, linux}: Numbers): string =>
	`${weights} weights, a slice of ${slice} ticks, ${policy === undefined ? '' : `policy ${policy}, `}Linux ${linux}`;
