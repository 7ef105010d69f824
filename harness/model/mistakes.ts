import type {Variant} from './ring.js';

/** A known way to get the order of turns wrong. */
export type Mistake = {id: string; rule: string; /** In a student's words. */ text: string; variants: Variant[]};

const twentieths = Array.from({length: 18}, (_, index) => (index + 1) / 20);

export const neverRedrawn: Mistake = {
	id: 'never-redrawn',
	rule: 'R3',
	variants: [],
	text: 'Each task keeps its first weight. It must draw a new one after every turn.',
};

export const mistakes: Mistake[] = [
	{
		id: 'narrow-range',
		rule: 'R2',
		text: 'Weights come from too narrow a range. Check what the random number is reduced to.',
		variants: [...twentieths.map((to): Variant => ({range: [0, to]})), {range: [0.25, 1]}, {range: [0.5, 1]}],
	},
	{
		id: 'same-weight',
		rule: 'R3',
		text: 'Tasks take turns in a fixed circle. They all get the same weight, such as 0 on waking, or none is drawn.',
		variants: [{range: [0, 0]}],
	},
	{
		id: 'no-ageing',
		rule: 'R5',
		text: 'Waiting tasks do not age. After a pick above weight 0, the zero index must move on by one.',
		variants: [{ageing: 'none'}],
	},
	{
		id: 'fast-ageing',
		rule: 'R5',
		text: 'Waiting tasks age by more than one. The zero index must move by exactly one, and not to the picked list.',
		variants: [{ageing: 'by two'}, {ageing: 'to the pick'}],
	},
	{
		id: 'backward-ageing',
		rule: 'R5',
		text: 'The zero index moves the wrong way, so that waiting raises weights.',
		variants: [{ageing: 'backwards'}],
	},
	{
		id: 'ageing-at-0',
		rule: 'R6',
		text: 'Tasks also age when the pick has weight 0. Those still at 0 then wrap round to the worst weight.',
		variants: [{ageing: 'also at 0'}],
	},
	{
		id: 'last-in-first-out',
		rule: 'R6',
		text: 'At weight 0, the newest task goes first. Add at the tail (list_add_tail), and take from the head.',
		variants: [{front: 'all'}, {back: 'at 0'}],
	},
	{
		id: 'search-late',
		rule: 'R6',
		text: 'The search starts one list after the zero index, and so passes over the tasks of weight 0.',
		variants: [{search: 'one late'}, {search: 'one late', agesByPick: true}],
	},
	{
		id: 'search-from-0',
		rule: 'R5',
		text: 'The search starts at list 0. It must start at the zero index, and wrap round.',
		variants: [{search: 'from list 0'}, {search: 'from list 0', agesByPick: true}],
	},
	{
		id: 'wrong-wrap',
		rule: 'R5',
		text: 'The search wraps wrongly. After the last list it must go on at list 0.',
		variants: [{search: 'list 0 last'}],
	},
	{
		id: 'highest-first',
		rule: 'R5',
		text: 'The highest weight is picked, and it must be the lowest.',
		variants: [{search: 'highest first'}, {search: 'highest first', agesByPick: true}],
	},
];
