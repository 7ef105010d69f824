import {additions} from '../../../kernel-patch/changes.js';
import {resolveParameters} from '../../../kernel-patch/parameters.js';
import type {Display} from '../../cli/display.js';
import {buildWithOverride} from '../../kernel-build/index.js';
import type {Rewrite} from '../../kernel-build/pipeline.js';
import {outOf} from './configurations.js';
import {checkSuite} from './suite.js';
import {checkWarnings, dropWarnedObjects} from './warnings.js';

/** Builds each prefix of the series that is not the whole class, and runs the exercise's tests on it. */
export const checkSeries = async (display: Display): Promise<boolean> => {
	const out = outOf('series');
	const outcomes = [];
	dropWarnedObjects(out);
	for (const count of [1, 2, 3]) {
		const rewrite: Rewrite = (_whole, tree) => {
			const changes = additions(tree, resolveParameters({}, tree.line), tree.line.series[count - 1]);
			return new Map(changes.map(({path, after = ''}) => [path, after]));
		};

		const name = `series up to patch ${count}`;
		const {image} = await buildWithOverride({out, listener: display.listener}, {name, rewrite});
		outcomes.push(checkWarnings(name, out, display), await checkSuite(name, out, display, {image, rules: true}));
	}

	return outcomes.every(Boolean);
};
