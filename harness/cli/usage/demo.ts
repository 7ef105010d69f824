import type {Command} from 'commander';
import {addExamples, seed, wholeNumber, withClassConstants, withOut} from './options.js';

export const demo = (command: Command): void => {
	withClassConstants(withOut(command))
		.description('write a page that shows the rules pick by pick, without a compiler or a kernel')
		.option('--tasks <count>', 'number of tasks, which are always ready', wholeNumber(1, 1000), 4)
		.option('--turns <count>', 'number of turns', wholeNumber(1, 10_000), 40)
		.option('--seed <number>', 'the same seed gives the same example (default: random)', seed);
	addExamples(command, 'aufair demo --weights 8 --tasks 4', 'aufair demo --tasks 120 --turns 1200 --seed 1');
};
