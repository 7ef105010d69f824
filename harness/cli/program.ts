import {readFileSync} from 'node:fs';
import {Command} from 'commander';
import {packagePath} from '../host/paths.js';
import {withDiagnosis} from './host-failure.js';
import {build, doctor, patch} from './usage/building.js';
import {check, checkTests, grade, replay, test} from './usage/judging.js';
import {run, shell} from './usage/running.js';

type Action = {default: (options: never, operands: string[]) => Promise<number>};

/** The commands and their options. Each command's code is loaded only when it runs. */
export const createProgram = (onStatus: (status: number) => void): Command => {
	const {version} = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {version: string};
	const program = new Command('aufair')
		.description('Adds the AUFAIR scheduling class to Linux, builds it, boots it in QEMU and tests it.')
		.version(version)
		.exitOverride()
		.enablePositionalOptions()
		.addHelpText(
			'after',
			'\nExit status: 0 success, 1 a failed test, 2 bad input, 3 a failed build or boot, or a faulty host.',
		);
	const add = (name: string, declare: (command: Command) => void, load: () => Promise<Action>): void => {
		const command = program.command(name);
		declare(command);
		command.action(async () => {
			const options = command.opts<never>();
			onStatus(await withDiagnosis(name, options, async () => (await load()).default(options, command.args)));
		});
	};

	add('patch', patch, async () => import('./patch.js'));
	add('build', build, async () => import('./build.js'));
	add('check', check, async () => import('./check.js'));
	add('test', test, async () => import('./test.js'));
	add('check-tests', checkTests, async () => import('./check-tests.js'));
	add('grade', grade, async () => import('./grade.js'));
	add('run', run, async () => import('./run.js'));
	add('shell', shell, async () => import('./shell.js'));
	add('replay', replay, async () => import('./replay.js'));
	add('doctor', doctor, async () => import('./doctor.js'));
	return program;
};
