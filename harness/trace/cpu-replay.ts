import {ModelQueue} from '../model/queue.js';
import type {TraceEvent, TraceHeader} from './format.js';

/** An event that the rules do not allow. */
export class Violation extends Error {
	constructor(
		readonly rule: string,
		message: string,
	) {
		super(message);
	}
}

type Event<Name> = TraceEvent & {event: Name};

/** Models one CPU's queue by the rules. Each method checks an event before it changes any state. */
export class CpuReplay {
	readonly queue = new ModelQueue();
	/** The task that has the turn. `pausedAt` is what was left of its slice when a higher class took the CPU. */
	turn: {pid: number; weight: number; pausedAt?: number} | undefined;
	/** The pid of the task whose turn has ended. It rejoins the queue after the next pick. */
	last: number | undefined;
	/**
	 * The pid of a task that runs out of turn to leave the kernel, while it stays in the queue. This happens only in
	 * traces of version 2.
	 */
	#rescued: number | undefined;
	/** The pid of the task that must rejoin in the next event, because the pick after its turn has been made. */
	#due: number | undefined;
	/** The waiting tasks that have rejoined, and so must have a whole slice. */
	readonly #refilled = new Set<number>();

	constructor(private readonly header: TraceHeader) {}

	checkRejoin({event, pid}: TraceEvent): void {
		if (this.#due !== undefined && (event !== 'join' || pid !== this.#due)) {
			throw new Violation('D1', `Task ${this.#due} did not rejoin after the pick that followed its turn.`);
		}
	}

	join({pid, weight}: Event<'join'>): void {
		if (weight < 0 || weight >= this.header.weights) {
			throw new Violation('R2', `Task ${pid} drew weight ${weight}; the highest is ${this.header.weights - 1}.`);
		}

		if (pid === this.last && this.queue.waiting.length > 0) {
			throw new Violation(
				'D1',
				`Task ${pid} rejoined before another task was picked, and so can be picked again (R7).`,
			);
		}

		if (pid === this.last || pid === this.#due) {
			this.#refilled.add(pid);
			this.last = undefined;
			this.#due = undefined;
		} else if (this.#hasTurnOrWaits(pid)) {
			throw new Violation('D3', `Task ${pid} drew a new weight while it was ready.`);
		}

		this.queue.add(pid, weight);
	}

	pick({pid, weight, left}: Event<'pick' | 'pause' | 'resume'>): void {
		this.#checkNoRescue(pid, 'was picked');
		if (this.turn !== undefined) {
			throw new Violation('D2', `Task ${pid} was picked, but the turn of task ${this.turn.pid} has not ended.`);
		}

		const due = this.queue.peek();
		if (due === undefined) {
			throw new Violation('R4', `Task ${pid} was picked from an empty queue.`);
		}

		const rule = due.weight === 0 ? 'R6' : 'R5';
		if (pid !== due.pid) {
			const tie =
				due.weight > 0 && this.queue.waiting.some(waiter => waiter.pid === pid && waiter.weight === due.weight);
			const broken = tie ? 'D5' : rule;
			throw new Violation(
				pid === this.last ? 'R7' : broken,
				`Task ${pid} was picked; the rules pick task ${due.pid}, of weight ${due.weight}.`,
			);
		}

		if (weight !== due.weight) {
			throw new Violation(
				weight < due.weight ? 'R6' : 'R5',
				`Task ${pid} was picked at weight ${weight}; by the rules it has aged to ${due.weight}.`,
			);
		}

		this.#checkSlice(pid, left);
		this.queue.pick();
		this.turn = {pid, weight};
		this.#due = this.last;
		this.last = undefined;
	}

	pause({pid, left}: Event<'pick' | 'pause' | 'resume'>): void {
		this.#turnOf(pid, 'was paused').pausedAt = left;
	}

	resume({pid, left}: Event<'pick' | 'pause' | 'resume'>): void {
		this.#checkNoRescue(pid, 'resumed');
		const turn = this.#turnOf(pid, 'resumed');
		if (turn.pausedAt === undefined || left > turn.pausedAt) {
			const before = turn.pausedAt === undefined ? 'was not paused' : `was paused with ${turn.pausedAt}`;
			throw new Violation('D2', `Task ${pid} resumed with ${left} µs of its slice; it ${before}.`);
		}

		turn.pausedAt = undefined;
	}

	/** A rescue must leave the queue unchanged. The checks of the following picks would notice a change. */
	rescue({pid, left}: Event<'rescue' | 'release'>): void {
		this.#checkNoRescue(pid, 'was rescued');
		if (pid !== this.last && !this.#hasTurnOrWaits(pid)) {
			throw new Violation('D9', `Task ${pid} was rescued, but is not ready on this CPU.`);
		}

		if (this.turn !== undefined && this.turn.pausedAt === undefined) {
			throw new Violation('D9', `Task ${pid} was rescued, but the turn of task ${this.turn.pid} was not paused.`);
		}

		// The rescue is charged to the task's slice, so this is the last chance to check that the slice is whole.
		this.#checkSlice(pid, left);
		this.#rescued = pid;
	}

	release({pid}: Event<'rescue' | 'release'>): void {
		if (pid !== this.#rescued) {
			throw new Violation('D9', `The rescue of task ${pid} ended, but had not begun.`);
		}

		this.#rescued = undefined;
	}

	/** Returns the weight at which the turn began. */
	end({pid, reason, left}: Event<'end' | 'leave'>): number {
		const {weight} = this.#turnOf(pid, 'ended a turn');
		if (reason === 'expired' && this.#ticks(left) >= 1) {
			throw new Violation(
				'R7',
				`The slice of task ${pid} expired with ${this.#ticks(left).toFixed(1)} ticks left.`,
			);
		}

		this.turn = undefined;
		this.last = pid;
		return weight;
	}

	/** Returns the task's weight, if it was waiting. */
	leave({pid}: Event<'end' | 'leave'>): number | undefined {
		if (pid === this.#rescued) {
			throw new Violation('D9', `Task ${pid} left, but its rescue has not ended.`);
		}

		this.#refilled.delete(pid);
		if (pid === this.last) {
			this.last = undefined;
			return undefined;
		}

		const waiter = this.queue.remove(pid);
		if (waiter === undefined) {
			const objection = pid === this.turn?.pid ? 'its turn has not ended' : 'it is not in this queue';
			throw new Violation('D4', `Task ${pid} left, but ${objection}.`);
		}

		return waiter.weight;
	}

	toString(): string {
		const waiting = this.queue.waiting
			.toSorted((a, b) => a.weight - b.weight)
			.map(({pid, weight}) => `${pid}:${weight}`);
		return [
			`turn: ${this.turn?.pid ?? 'none'}`,
			`to rejoin: ${this.#due ?? this.last ?? 'none'}`,
			`waiting (task:weight, next first): ${waiting.join(' ') || 'none'}`,
		].join('; ');
	}

	#hasTurnOrWaits(pid: number): boolean {
		return pid === this.turn?.pid || this.queue.waiting.some(waiter => waiter.pid === pid);
	}

	#checkNoRescue(pid: number, what: string): void {
		if (this.#rescued !== undefined) {
			throw new Violation('D9', `Task ${pid} ${what}, but the rescue of task ${this.#rescued} has not ended.`);
		}
	}

	#checkSlice(pid: number, left: number): void {
		const ticks = this.#ticks(left);
		if (this.#refilled.delete(pid) && Math.abs(ticks - this.header.slice) > 0.5) {
			throw new Violation(
				'R7',
				`Task ${pid} got a slice of ${ticks.toFixed(1)} ticks, not ${this.header.slice}.`,
			);
		}
	}

	#turnOf(pid: number, what: string): NonNullable<CpuReplay['turn']> {
		if (this.turn?.pid !== pid) {
			throw new Violation('D2', `Task ${pid} ${what}, but does not have the turn.`);
		}

		return this.turn;
	}

	#ticks(microseconds: number): number {
		return (microseconds * 1000) / this.header.tick;
	}
}
