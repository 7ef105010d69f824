/** npm run false-alarms [RUNS]: how often the suite's statistical limits reject the model itself. */
import {defaults} from '../../../kernel-patch/parameters.js';
import {runTool} from '../../cli/tool.js';
import {limitsFor, violations} from '../../model/limits.js';
import {simulate} from '../../model/simulate.js';
import {statisticsOf} from '../../model/statistics.js';
import {samples} from '../../suite/judges/fairness.js';

await runTool(async ([runs = '10000']) => {
	for (const sample of Object.values(samples)) {
		const scenario = {...sample, weights: defaults.weights};
		const limits = limitsFor(scenario);
		let alarms = 0;
		// The limits come from another seed.
		for (const order of simulate(scenario, Number(runs), 2)) {
			alarms += violations(statisticsOf(order, sample.tasks), limits).length > 0 ? 1 : 0;
		}

		console.log(`${sample.tasks} tasks, ${sample.turns} turns: ${alarms} of ${runs} runs rejected`);
	}

	return 0;
});
