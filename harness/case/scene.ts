import path from 'node:path';
import type {z} from 'zod';
import type {Parameters} from '../../kernel-patch/parameters.js';
import type {Facts} from '../guest/facts.js';
import type {Guest} from '../guest/guest.js';
import {observe, type Arguments} from '../guest/observations.js';
import type {Evidence} from '../results/results.js';
import {recordTrace} from '../trace/record.js';
import {describeReplay, replay} from '../trace/replay-file.js';
import type {ReplayResult} from '../trace/replay.js';
import {machines, type MachineKind} from './machines.js';
import type {Settings} from './settings.js';

/** What a test works with: a guest, what is known of its kernel, and a place for what the report should show. */
export class Scene {
	readonly evidence: Evidence = {notes: []};
	readonly parameters: Parameters;

	constructor(private readonly guest: Guest, private readonly machine: MachineKind, readonly facts: Facts, readonly settings: Settings) {
		this.parameters = settings.parameters;
	}

	/** Runs a program from userspace-tests/, and returns what it reported. */
	async observe<Shape extends z.ZodRawShape>(program: string, options: Arguments, shape: Shape, timeout?: number): Promise<z.infer<z.ZodObject<Shape>>> {
		return observe(this.guest, {program, arguments: options, shape, parameters: this.parameters, timeout});
	}

	/** Traces `work`, keeps the trace with the results, and replays it. */
	async replay(name: string, work: () => Promise<unknown>): Promise<ReplayResult> {
		const trace = `traces/${name}.jsonl`;
		const file = path.join(this.settings.results, trace);
		const {weights, slice} = this.parameters;
		await recordTrace(this.guest, {weights, slice, tick: this.facts.tick, cpus: machines[this.machine].online}, file, work);
		this.evidence.trace = trace;
		const result = await replay(file);
		if (result.mismatch === undefined) {
			this.note(describeReplay(result));
		}

		return result;
	}

	ticks(nanoseconds: number): number {
		return nanoseconds / this.facts.tick;
	}

	/** A measured figure, for the report. */
	note(text: string): void {
		this.evidence.notes.push(text);
	}
}
