import type {Results} from '../../results/results.js';
import type {PageData} from './data.js';
import {byId, count, element} from './dom.js';
import {createFairness, type Turns} from './fairness.js';
import {plainTimelinesIn} from './plain-timelines.js';
import {showProblems} from './problems.js';
import {showTraces} from './traces.js';
import {showVerdicts} from './verdicts.js';

const data = JSON.parse(byId('data').textContent) as PageData;
const {results, consoleLog, traces, demo} = data;
const plainTimelines = plainTimelinesIn(data);

const turnsOf = ({tests, configuration: {weights}}: Results): Turns[] =>
	tests.flatMap(({title, turns}) => {
		const {tasks = 0, order = [], total = 0} = turns ?? {};
		const names = Array.from({length: tasks}, (_, task) => `${task}`);
		const part = total > order.length ? `the last sample of the test's ${count(total)} turns` : undefined;
		return order.length > 0 ? [{label: title, names, order, weights, part}] : [];
	});

const fromTests = results === undefined ? [] : turnsOf(results);

byId('console').textContent = consoleLog;
byId('console-section').hidden = consoleLog === '';
if (results !== undefined) {
	showProblems(results);
	showVerdicts(results);
}

if (demo !== undefined) {
	byId('about').replaceChildren(
		'A simulation of the rules, with tasks that are always ready. To repeat it: ',
		element('code', {}, demo.command),
	);
}

const labelOf = (pid: number): string => demo?.labels[pid] ?? `${pid}`;
const offerTurns = createFairness();
offerTurns(fromTests);
if (plainTimelines.length + traces.length > 0) {
	void showTraces(plainTimelines, traces, labelOf, fromTrace => offerTurns([...fromTests, ...fromTrace]));
}
