import path from 'node:path';
import type {z} from 'zod';
import type {Parameters} from '../../kernel-patch/parameters.js';
import type {Facts} from '../guest/commands/facts.js';
import type {Guest} from '../guest/commands/guest.js';
import {observe, type ProgramArguments} from '../guest/commands/observations.js';
import {describeTaskStates, taskStatesSchema} from '../guest/commands/task-states.js';
import type {Cause, Evidence, Verdict} from '../results/results.js';
import {withIdleCheck, type IdleCheck} from '../trace/idle-check.js';
import {saveAndReplay} from '../trace/save.js';
import {finishTrace, startTrace} from '../trace/record.js';
import {describeReplay} from '../trace/replay-file.js';
import type {ReplayResult} from '../trace/replay.js';
import {machines, type MachineKind} from './machines.js';
import {timelineOf} from './timeline.js';
import type {Settings} from './settings.js';

/** Runs `work` in another guest of the same kind. */
export type InOtherGuest = <T>(work: (context: TestContext) => Promise<T>) => Promise<T>;

/** What a test works with: a guest, what is known of its kernel, and a place for what the report should show. */
export class TestContext {
	readonly evidence: Evidence = {notes: []};
	readonly parameters: Parameters;
	/** Labels for the timeline, by task number. Only tasks outside the AUFAIR class need one. */
	names: Record<number, string> = {};
	#report: Record<string, unknown> = {};
	#cause: Cause | undefined;
	#marked: number | undefined;

	constructor(
		private readonly guest: Guest,
		private readonly machine: MachineKind,
		readonly facts: Facts,
		readonly settings: Settings,
		readonly inOtherGuest: InOtherGuest,
	) {
		this.parameters = settings.parameters;
	}

	/** Whether the kernel must follow this project's decisions as well as the exercise's rules. */
	get strict(): boolean {
		return !this.settings.rules;
	}

	/** Runs a program from userspace-tests/, and returns what it reported. */
	async observe<Shape extends z.ZodRawShape>(
		program: string,
		options: ProgramArguments,
		shape: Shape,
	): Promise<z.infer<z.ZodObject<Shape>>> {
		// A solution need not report CPU time or the slice length. If it crashes when asked for one, only the test of
		// that call should fail.
		const optionalCalls: ProgramArguments = this.strict ? {} : {cputime: 0, interval: 0};
		const onReport = (report: Record<string, unknown>): void => {
			this.#report = report;
		};

		return observe(this.guest, {
			program,
			arguments: {...options, ...optionalCalls},
			shape,
			parameters: this.parameters,
			onReport,
		});
	}

	/** Traces `work`, keeps the trace with the results, and replays it. */
	async replay(name: string, work: () => Promise<unknown>): Promise<ReplayResult> {
		await startTrace(this.guest);
		await work();
		const {weights, slice} = this.parameters;
		const cpus = machines[this.machine].online;
		const trace = await finishTrace(this.guest, {weights, slice, tick: this.facts.tick, cpus});

		const file = `traces/${name}.jsonl`;
		const result = await saveAndReplay(trace, path.join(this.settings.results, file));
		this.evidence.trace = file;
		if (result.mismatch === undefined) {
			this.note(describeReplay(result));
		}

		return result;
	}

	/** Traces `work`, and checks whether a CPU went idle meanwhile although a task was ready for it. */
	async withIdleCheck<T>(work: () => Promise<T>): Promise<[T, IdleCheck]> {
		return withIdleCheck(this.guest, machines[this.machine].online, work);
	}

	ticks(nanoseconds: number): number {
		return nanoseconds / this.facts.tick;
	}

	/** Records a measured figure for the report. */
	note(text: string): void {
		this.evidence.notes.push(text);
	}

	/** Records which of the behaviours that the exercise allows the kernel has on a topic. */
	recordReading(topic: string, text: string): void {
		this.evidence.readings = {...this.evidence.readings, [topic]: text};
	}

	remark(text: string): void {
		this.evidence.remarks = [...(this.evidence.remarks ?? []), text];
	}

	/** Sets the cause to report if the test fails, and the turn in the last program's log that shows the failure. */
	setCause(cause: Cause, turn?: number): void {
		this.#cause = cause;
		this.markTurn(turn);
	}

	markTurn(turn: number | undefined): void {
		this.#marked = turn === -1 ? undefined : turn;
	}

	/** The details of a failure: the assertion's message with the tasks' states, the cause and the timeline. */
	failure(message: string): Pick<Verdict, 'message' | 'cause' | 'timeline'> {
		const states = taskStatesSchema.safeParse(this.#report).data;
		return {
			message: states === undefined ? message : `${message}\n${describeTaskStates(states)}`,
			cause: this.#cause,
			timeline: timelineOf(this.#report, this.#marked, this.names),
		};
	}
}
