import {join} from 'shlex';
import {titleOf} from '../test-case/definition.js';
import type {Settings} from '../test-case/settings.js';
import {defaultOut} from '../host/paths.js';
import type {PlannedTest} from './plan.js';

export const defaultStress = 3;

type RunSettings = Omit<Settings, 'results'>;

/** The command that repeats a run. */
export const commandFor = ({
	shown,
	parameters,
	rules,
	match,
	append,
	qemu,
	ssh,
	repeat,
	stress,
	seed,
}: RunSettings): string =>
	join([
		'aufair',
		'test',
		'--kernel',
		shown.image,
		...Object.entries(parameters).flatMap(([name, value]) => [`--${name}`, `${value}`]),
		...(ssh ? ['--ssh'] : ['--seed', `${seed}`]),
		...(shown.out === defaultOut ? [] : ['--out', shown.out]),
		...(rules ? ['--rules'] : []),
		...match.flatMap(pattern => ['--match', pattern]),
		...(append === '' ? [] : ['--append', append]),
		...(qemu.length === 0 ? [] : ['--qemu', join(qemu)]),
		...(repeat === 1 ? [] : ['--repeat', `${repeat}`]),
		...(stress === defaultStress ? [] : ['--stress', `${stress}`]),
	]);

/**
 * No seed reproduces a failure over ssh exactly. If a failure occurs in a third of all runs, this many seeds show it 49
 * times in 50.
 */
const seedsToTry = 10;

/** The command that repeats one test. After a run over ssh, it is the seeded command that is likeliest to fail too. */
export const commandForOne = (settings: RunSettings, {entry, seed}: PlannedTest): string => {
	// Special characters become dots, which match them and need neither an escape nor shell quoting.
	const title = titleOf(entry).replaceAll(/[^\w :,-]/g, '.');
	return commandFor({...settings, seed, ssh: false, repeat: settings.ssh ? seedsToTry : 1, match: [`^${title}$`]});
};
