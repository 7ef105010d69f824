import fs from 'node:fs';
import {pipeline} from 'node:stream/promises';
import type {z} from 'zod';
import {InputError, messageOf} from '../errors.js';
import {createAtomic} from '../host/files.js';
import {currentVersion, eventSchema, headerSchema, versions, type TraceEvent, type TraceHeader} from './format.js';
import {linesOf} from './read-lines.js';

export type Trace = {
	header: TraceHeader;
	/** The events come in batches. */
	events: AsyncIterable<TraceEvent[]> | Iterable<TraceEvent[]>;
};

/**
 * Opens a trace file, whose events are then read lazily. Iterating over them throws at the end if their number differs
 * from the header's.
 */
export const openTrace = async (file: string): Promise<Trace> => {
	const batches = linesOf(file);
	const {value: [first, ...rest] = []} = (await batches.next()) as {value?: Array<[number, string]>};
	const header = parseHeader(file, first);
	const events = async function* (): AsyncGenerator<TraceEvent[]> {
		let count = rest.length;
		yield rest.map(line => parse(file, line, eventSchema));
		for await (const batch of batches) {
			count += batch.length;
			yield batch.map(line => parse(file, line, eventSchema));
		}

		if (count !== header.events) {
			throw new InputError(
				`${file} has ${count} events, and its header says ${header.events}. It was cut short or edited.`,
			);
		}
	};

	return {header, events: events()};
};

export const writeTrace = async (file: string, {header, events}: Trace): Promise<void> => {
	const text = async function* (): AsyncGenerator<string> {
		yield `${JSON.stringify(header)}\n`;
		for await (const batch of events) {
			yield batch.map(event => `${JSON.stringify(event)}\n`).join('');
		}
	};

	await createAtomic(file, async temporary => pipeline(text, fs.createWriteStream(temporary)));
};

const parseHeader = (file: string, line: [number, string] | undefined): TraceHeader => {
	if (!line?.[1].includes('"aufair-trace"')) {
		throw new InputError(`${file} is not an aufair trace: its first line does not name that format.`);
	}

	const version = /"version"\s*:\s*(\d+)/.exec(line[1])?.[1];
	if (version !== undefined && !versions.some(known => `${known}` === version)) {
		const ours = `this aufair reads up to version ${currentVersion}`;
		throw new InputError(`${file} is a trace of version ${version}, and ${ours}. Upgrade aufair.`);
	}

	return parse(file, line, headerSchema);
};

const parse = <T>(file: string, [number, text]: [number, string], schema: z.ZodType<T>): T => {
	try {
		return schema.parse(JSON.parse(text));
	} catch (error) {
		const [issue] = (error as Partial<z.ZodError>).issues ?? [];
		const problem = issue
			? `${issue.path.join('.')}: ${issue.message}`
			: `not a whole line of JSON (${messageOf(error)})`;
		throw new InputError(`${file}:${number}: ${problem}`);
	}
};
