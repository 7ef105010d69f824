import type {PageData} from './data.js';
import {byId} from './dom.js';
import {createFairness, type Turns} from './fairness.js';
import {showTraces} from './traces.js';
import {showVerdicts} from './verdicts.js';

const {results, consoleLog, traces} = JSON.parse(byId('data').textContent) as PageData;

const fromTests =
	results?.tests.flatMap(({title, turns}): Turns[] =>
		turns && turns.order.length > 0
			? [
					{
						label: title,
						names: Array.from({length: turns.tasks}, (_, task) => `${task}`),
						order: turns.order,
						weights: results.configuration.weights,
						alwaysReady: true,
					},
				]
			: [],
	) ?? [];

byId('console').textContent = consoleLog;
byId('console-section').hidden = consoleLog === '';
if (results !== undefined) {
	showVerdicts(results);
}

const offerTurns = createFairness();
offerTurns(fromTests);
if (traces.length > 0) {
	void showTraces(traces, fromTrace => offerTurns([...fromTests, ...fromTrace]));
}
