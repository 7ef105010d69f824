/** Gives a command that fails on the host's account the same diagnosis as `aufair doctor`. */
import {HostError, messageOf} from '../errors.js';
import {describeError, exitStatus, exitStatusOf} from '../status.js';
import type {HostOptions, Job} from './diagnosis.js';
import {printNotice} from './print-notice.js';

type Options = HostOptions & {merge?: true; list?: true; report?: true | string};

const unlessKernelIsGiven = ({kernel}: Options): Job[] => (kernel === undefined ? ['write', 'build'] : []);

const jobsByCommand: Record<string, (options: Options) => Job[]> = {
	build: () => ['write', 'build'],
	// The check probes the sandbox and the sanitizers by itself. That leaves the cache, which every command needs.
	check: ({report}) => (report ? ['write'] : []),
	demo: () => ['write'],
	test: options => ['write', 'boot', ...unlessKernelIsGiven(options)],
	'check-tests': () => ['write', 'build', 'boot'],
	grade: ({merge, list}) => ((merge ?? list) ? ['write'] : ['write', 'build', 'boot']),
	run: options => ['boot', ...unlessKernelIsGiven(options)],
	shell: options => ['boot', ...unlessKernelIsGiven(options)],
};

/** These report their own failures, and end with a status. That of `run` and `shell` is the user's program's. */
const reportingCommands = ['test', 'grade'];

/** Runs a command. If it fails in a way that may be the host's fault, this probes the host and says what it finds. */
export const withDiagnosis = async (
	name: string,
	options: Options,
	command: () => Promise<number>,
): Promise<number> => {
	const findProblem = async (): Promise<string | undefined> => {
		const jobs = jobsByCommand[name]?.(options);
		try {
			return jobs && (await (await import('./diagnosis.js')).diagnose(jobs, options));
		} catch (error) {
			// The command's own error must still be shown.
			return `The host could not be examined: ${describeError(error)}`;
		}
	};

	const status = await command().catch(async (error: unknown) => {
		const mayBeHost = exitStatusOf(error) === exitStatus.failedBuildOrBoot && !(error instanceof HostError);
		const problem = mayBeHost ? await findProblem() : undefined;
		throw problem === undefined ? error : new HostError(`${messageOf(error)}\n\n${problem}`);
	});
	const problem =
		status === exitStatus.failedBuildOrBoot && reportingCommands.includes(name) && (await findProblem());
	if (problem) {
		printNotice(problem);
	}

	return status;
};
