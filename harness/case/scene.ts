import path from 'node:path';
import type {z} from 'zod';
import type {Parameters} from '../../kernel-patch/parameters.js';
import type {Facts} from '../guest/facts.js';
import type {Guest} from '../guest/guest.js';
import {observe, type Arguments} from '../guest/observations.js';
import type {Evidence} from '../results/results.js';
import {keepTrace} from '../trace/keep.js';
import {finishTrace, startTrace} from '../trace/record.js';
import {describeReplay} from '../trace/replay-file.js';
import type {ReplayResult} from '../trace/replay.js';
import {machines, type MachineKind} from './machines.js';
import type {Settings} from './settings.js';

/** What a test works with: a guest, what is known of its kernel, and a place for what the report should show. */
export class Scene {
	readonly evidence: Evidence = {notes: []};
	readonly parameters: Parameters;

	constructor(
		private readonly guest: Guest,
		private readonly machine: MachineKind,
		readonly facts: Facts,
		readonly settings: Settings,
	) {
		this.parameters = settings.parameters;
	}

	/** Runs a program from userspace-tests/, and returns what it reported. */
	async observe<Shape extends z.ZodRawShape>(
		program: string,
		options: Arguments,
		shape: Shape,
		timeout?: number,
	): Promise<z.infer<z.ZodObject<Shape>>> {
		return observe(this.guest, {program, arguments: options, shape, parameters: this.parameters, timeout});
	}

	/** Traces `work`, keeps the trace with the results, and replays it. */
	async replay(name: string, work: () => Promise<unknown>): Promise<ReplayResult> {
		await startTrace(this.guest);
		await work();
		const {weights, slice} = this.parameters;
		const cpus = machines[this.machine].online;
		const trace = await finishTrace(this.guest, {weights, slice, tick: this.facts.tick, cpus});

		const file = `traces/${name}.jsonl`;
		const result = await keepTrace(trace, path.join(this.settings.results, file));
		this.evidence.trace = file;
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
