import type {Variant} from './variants.js';

/** A known way to get the order of turns wrong. */
export type Mistake = {
	id: string;
	rule: string;
	/** The explanation that a student is shown. */
	text: string;
	/** The variants of the model that make this mistake. */
	variants: Variant[];
};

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
		text: 'Tasks take turns in a fixed circle. All get the same weight, such as 0 on waking, or none is drawn.',
		variants: [{range: [0, 0]}],
	},
	{
		id: 'lottery',
		rule: 'R5',
		text: 'The next task is picked at random. It must be the one with the lowest weight.',
		variants: [{lottery: true}],
	},
	// These variants are one mistake because they give identical waits: in each, a task keeps the rank that it drew.
	{
		id: 'no-ageing',
		rule: 'R5',
		text:
			'Waiting tasks do not age, or the search ignores their age. ' +
			'The zero index must move on by one after each pick above weight 0, ' +
			'and the search must start exactly there and go upwards.',
		variants: [
			{ageing: 'none'},
			{search: 'from list 0'},
			{search: 'from list 0', agesByPick: true},
			{search: 'one late'},
			{search: 'highest first'},
		],
	},
	{
		id: 'fast-ageing',
		rule: 'R5',
		text: 'Waiting tasks age by more than one. The zero index must move by exactly one, not to the picked list.',
		variants: [{ageing: 'by two'}, {ageing: 'to the pick'}],
	},
	{
		id: 'backward-ageing',
		rule: 'R5',
		text: 'The zero index moves the wrong way, so that waiting raises weights.',
		variants: [{ageing: 'backwards'}],
	},
	// These two variants also give identical waits, because each ages the tasks at every pick.
	{
		id: 'ageing-at-0',
		rule: 'R6',
		text:
			'Tasks of weight 0 are passed over, and wrap round to the worst weight. ' +
			'Either they age even when the pick has weight 0, or the search starts one list after the zero index.',
		variants: [{ageing: 'also at 0'}, {search: 'one late', agesByPick: true}],
	},
	{
		id: 'last-in-first-out',
		rule: 'R6',
		text: 'At weight 0, the newest task goes first. Add at the tail (list_add_tail), and take from the head.',
		variants: [{front: 'all'}, {back: 'at 0'}],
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
		variants: [{search: 'highest first', agesByPick: true}],
	},
];
