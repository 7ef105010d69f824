import test from 'ava';
import {fitMistakes} from '../../model/fit-mistakes.js';
import {simulateVariant} from '../../model/variants.js';

const fitted = variant => {
	const scenarios = [3, 120, 10].map(tasks => ({tasks, turns: 10_000, weights: 100}));
	return fitMistakes(scenarios.map(scenario => ({scenario, order: simulateVariant(scenario, variant, 99)}))).map(
		({id}) => id,
	);
};

for (const [id, variant] of [
	['no-ageing', {ageing: 'none'}],
	['same-weight', {range: [0.5, 0.5]}],
	['ageing-at-0', {search: 'one late', agesByPick: true}],
	['never-redrawn', {neverRedrawn: true}],
	['narrow-range', {range: [0, 0.64]}],
]) {
	test(`the mistake ${id} is recognised`, t => {
		t.deepEqual(fitted(variant), [id]);
	});
}

test('two large mistakes at once are not taken for a third', t => {
	t.deepEqual(fitted({range: [0, 0.3], ageing: 'also at 0'}), []);
});
