import {join} from 'shlex';
import {titleOf} from '../test-case/definition.js';
import type {Settings} from '../test-case/settings.js';
import {defaultOut} from '../host/paths.js';
import type {PlannedTest} from './plan.js';

export const defaultStress = 3;

type Asked = Omit<Settings, 'results'>;

/** The command that repeats a run. */
export const commandFor = ({shown, parameters, rules, match, append, qemu, ssh, repeat, stress, seed}: Asked): string =>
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

/** No seed repeats a failure over ssh. This many show one that comes in a third of all runs, 49 times in 50. */
const seedsToTry = 10;

/** The command that repeats one test of it, or after a run over ssh the seeded one that is likeliest to. */
export const commandForOne = (settings: Asked, {entry, seed}: PlannedTest): string => {
	// A dot needs no escape, and no quoting in a shell.
	const title = titleOf(entry).replaceAll(/[^\w :,-]/g, '.');
	return commandFor({...settings, seed, ssh: false, repeat: settings.ssh ? seedsToTry : 1, match: [`^${title}$`]});
};
