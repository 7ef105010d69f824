import {z} from 'zod';
import type {Parameters} from '../../../kernel-patch/parameters.js';
import {explain} from '../../errors.js';
import {programFolder} from '../files/standard-files.js';
import type {RunOptions, RunResult} from './ssh-exec.js';

export type ProgramArguments = Record<string, string | number>;

/** Returns the environment variables that pass the class's parameters to the guest programs. */
export const environmentFor = ({policy, slice, weights}: Parameters): Record<string, string> => ({
	AUFAIR_POLICY: `${policy}`,
	AUFAIR_SLICE: `${slice}`,
	AUFAIR_WEIGHTS: `${weights}`,
});

export type ObserveOptions<Shape extends z.ZodRawShape> = {
	program: string;
	arguments?: ProgramArguments;
	/** What the program must report. */
	shape: Shape;
	parameters: Parameters;
	/** The time limit in seconds of host time. It only ends a hang, and is not part of any verdict. */
	timeout?: number;
	/** Called with the program's whole report, including the fields that `shape` does not name. */
	onReport?: (report: Record<string, unknown>) => void;
};

/** Runs a program from userspace-tests/, and returns what it reported. */
export const observe = async <Shape extends z.ZodRawShape>(
	guest: {run: (command: string[], options: RunOptions) => Promise<RunResult>},
	options: ObserveOptions<Shape>,
): Promise<z.infer<z.ZodObject<Shape>>> => {
	const command = [
		`${programFolder}/${options.program}`,
		...Object.entries(options.arguments ?? {}).map(([name, value]) => `${name}=${value}`),
	];
	const result = await guest.run(command, {
		env: {...environmentFor(options.parameters), AUFAIR_AWAIT_EOF: '1'},
		timeout: options.timeout,
	});
	return parseObservations(command.join(' '), result, z.object(options.shape), options.onReport);
};

/** Merges a program's JSON lines into one object. Arrays with the same key are concatenated. */
export const parseObservations = <T>(
	command: string,
	{status, stdout, stderr}: RunResult,
	schema: z.ZodType<T>,
	onReport?: (report: Record<string, unknown>) => void,
): T => {
	const fail = (cause: string): never => {
		throw new Error(explain(cause, command, stderr || stdout.slice(-1000)));
	};

	if (status !== 0 || stderr !== '') {
		fail(status === 0 ? 'A task of the guest program failed.' : `The guest program ended with status ${status}.`);
	}

	const merged: Record<string, unknown> = {};
	for (const line of stdout.split('\n').filter(Boolean)) {
		for (const [name, value] of Object.entries(
			parseLine(line) ?? fail(`The guest program printed a line that is no observation: ${line.slice(0, 100)}`),
		)) {
			const earlier = merged[name];
			merged[name] = Array.isArray(earlier) ? earlier.concat(value) : value;
		}
	}

	if (merged.done !== true) {
		fail("The guest program's report is incomplete.");
	}

	onReport?.(merged);
	const parsed = schema.safeParse(merged);
	return parsed.success ? parsed.data : fail(`A result is missing or malformed.\n${z.prettifyError(parsed.error)}`);
};

const parseLine = (line: string): Record<string, unknown> | undefined => {
	try {
		return z.record(z.string(), z.unknown()).parse(JSON.parse(line));
	} catch {
		return undefined;
	}
};

/** The C programs print a boolean as 0 or 1. */
export const flag = z.number().transform(Boolean);
export const number = z.number();
export const numbers = z.array(z.number());
export const text = z.string();
export const rows = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> =>
	z.array(z.object(shape)).min(1);
