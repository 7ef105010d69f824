import {join} from 'shlex';
import {titleOf} from '../case/case.js';
import type {Settings} from '../case/settings.js';
import {defaultOut} from '../system/paths.js';
import type {Planned} from './plan.js';

export const defaultStress = 3;

type Asked = Omit<Settings, 'results'>;

/** The command that repeats a run. */
export const commandFor = ({shown, parameters, rules, match, append, repeat, stress, seed}: Asked): string =>
	join([
		'aufair',
		'test',
		'--kernel',
		shown.image,
		...Object.entries({...parameters, seed}).flatMap(([name, value]) => [`--${name}`, `${value}`]),
		...(shown.out === defaultOut ? [] : ['--out', shown.out]),
		...(rules ? ['--rules'] : []),
		...match.flatMap(pattern => ['--match', pattern]),
		...(append === '' ? [] : ['--append', append]),
		...(repeat === 1 ? [] : ['--repeat', `${repeat}`]),
		...(stress === defaultStress ? [] : ['--stress', `${stress}`]),
	]);

/** The command that repeats one test of it. */
export const commandForOne = (settings: Asked, {entry, seed}: Planned): string => {
	// A dot needs no escape, and no quoting in a shell.
	const title = titleOf(entry).replaceAll(/[^\w :,-]/g, '.');
	return commandFor({...settings, seed, repeat: 1, match: [`^${title}$`]});
};
