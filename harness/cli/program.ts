import {readFileSync} from 'node:fs';
import {Command} from 'commander';
import {packagePath} from '../host/paths.js';
import {withDiagnosis} from './host-failure.js';
import {build, doctor, patch} from './usage/building.js';
import {demo} from './usage/demo.js';
import {courseExport, courseHandout, courseInit, grade} from './usage/teaching.js';
import {check, checkTests, replay, test} from './usage/judging.js';
import {addExamples} from './usage/options.js';
import {run, shell} from './usage/running.js';
import {pack, start} from './usage/studying.js';
import {withCourse} from './with-course.js';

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
	const add = (
		name: string,
		declare: (command: Command) => void,
		load: () => Promise<Action>,
		parent = program,
	): void => {
		const command = parent.command(name);
		declare(command);
		command.action(async () => {
			const options = await withCourse<never>(name, command.opts<never>());
			onStatus(await withDiagnosis(name, options, async () => (await load()).default(options, command.args)));
		});
	};

	add('patch', patch, async () => import('./patch.js'));
	add('build', build, async () => import('./build.js'));
	add('start', start, async () => import('./start.js'));
	add('check', check, async () => import('./check.js'));
	add('test', test, async () => import('./test.js'));
	add('check-tests', checkTests, async () => import('./check-tests.js'));
	add('pack', pack, async () => import('./pack.js'));
	add('grade', grade, async () => import('./grade.js'));
	const course = program
		.command('course')
		.description('set up a course, hand out its exercise, and send its marks back');
	addExamples(course, 'aufair course init --weights 64 --slice 20', 'aufair course export --into worksheet.csv');
	add('init', courseInit, async () => import('./course-init.js'), course);
	add('handout', courseHandout, async () => import('./course-handout.js'), course);
	add('export', courseExport, async () => import('./course-export.js'), course);
	add('run', run, async () => import('./run.js'));
	add('shell', shell, async () => import('./shell.js'));
	add('demo', demo, async () => import('./demo.js'));
	add('replay', replay, async () => import('./replay.js'));
	add('doctor', doctor, async () => import('./doctor.js'));
	return program;
};
