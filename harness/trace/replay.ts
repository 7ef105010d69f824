import {uniformityOf, type Uniformity} from '../model/uniformity.js';
import {describeRule} from '../rules.js';
import {CpuReplay, Violation} from './cpu-replay.js';
import type {Reason, TraceEvent, TraceHeader} from './format.js';

export type Mismatch = {rule: string; message: string};

export type ReplayResult = {
	picks: number;
	pauses: number;
	migrations: number;
	/** How often a task was rescued, to get out of the kernel. */
	rescues: number;
	/** How many turns ended, for each reason. */
	ends: Partial<Record<Reason, number>>;
	/** How many times a task left a queue, for each reason. */
	leaves: Partial<Record<Reason, number>>;
	uniformity: Uniformity;
	/** The first violation of a rule, or `undefined` if there is none. */
	mismatch: Mismatch | undefined;
};

/** Checks a trace, event by event, against the model's queues. It keeps state only for the tasks that are ready. */
export class Replay {
	readonly #cpus = new Map<number, CpuReplay>();
	/** The CPU of each ready task. */
	readonly #cpuOfTask = new Map<number, number>();
	/** The weights of the tasks that are between two queues. */
	readonly #moving = new Map<number, number>();
	/**
	 * The tasks that the rescue has lent to the fair class, with the weights that they keep meanwhile. A task whose
	 * turn was already over has no weight.
	 */
	readonly #lent = new Map<number, number | undefined>();
	readonly #draws: number[];
	readonly #counts: Omit<ReplayResult, 'uniformity' | 'mismatch'> = {
		picks: 0,
		pauses: 0,
		migrations: 0,
		rescues: 0,
		ends: {},
		leaves: {},
	};
	#mismatch: Mismatch | undefined;

	constructor(private readonly header: TraceHeader) {
		this.#draws = Array.from({length: header.weights}, () => 0);
		if (header.lost > 0) {
			this.#mismatch = {
				rule: 'trace',
				message: `The kernel's buffer lost ${header.lost} events, so the queues cannot be followed.`,
			};
		}
	}

	/** Checks one event. Returns false for the first mismatch and for every event after it. */
	apply(event: TraceEvent): boolean {
		const cpu = this.cpu(event.cpu);
		try {
			if (this.#mismatch === undefined) {
				cpu.checkRejoin(event);
				this.#step(cpu, event);
			}
		} catch (error) {
			if (!(error instanceof Violation)) {
				throw error;
			}

			const seconds = (event.time / 1e9).toFixed(6);
			const where = `${describeRule(error.rule)} is broken at ${seconds} s on CPU ${event.cpu}.`;
			this.#mismatch = {
				rule: error.rule,
				message: `${where} ${error.message}\nThe queue before that: ${cpu.toString()}`,
			};
		}

		return this.#mismatch === undefined;
	}

	cpu(number: number): CpuReplay {
		const cpu = this.#cpus.get(number) ?? new CpuReplay(this.header);
		this.#cpus.set(number, cpu);
		return cpu;
	}

	result(): ReplayResult {
		const uniformity = uniformityOf(this.#draws);
		const skew = {
			rule: 'R3',
			message:
				`${describeRule('R3')} is broken. The ${uniformity.draws} drawn weights are not uniform: ` +
				`chi-square is ${uniformity.chiSquare.toFixed(0)} for ${this.header.weights - 1} degrees of freedom.`,
		};
		return {
			...this.#counts,
			uniformity,
			mismatch: this.#mismatch ?? (uniformity.verdict === 'skewed' ? skew : undefined),
		};
	}

	#endLoan(pid: number): void {
		const weight = this.#lent.get(pid);
		this.#lent.delete(pid);
		if (weight !== undefined) {
			this.#moving.set(pid, weight);
		}
	}

	#step(cpu: CpuReplay, event: TraceEvent): void {
		const counts = this.#counts;
		const {pid} = event;
		switch (event.event) {
			case 'join': {
				if (this.#moving.has(pid) || (this.#cpuOfTask.get(pid) ?? event.cpu) !== event.cpu) {
					throw new Violation(
						'D6',
						`Task ${pid} drew a new weight on its way from another CPU or from a rescue.`,
					);
				}

				// A task that dies or changes its policy on loan is never released.
				this.#lent.delete(pid);
				cpu.join(event);
				this.#cpuOfTask.set(pid, event.cpu);
				this.#draws[event.weight] = (this.#draws[event.weight] ?? 0) + 1;
				break;
			}

			case 'migrate': {
				const weight = this.#moving.get(pid);
				if (weight !== event.weight) {
					const left = weight === undefined ? 'no queue' : `with ${weight}`;
					throw new Violation('D6', `Task ${pid} arrived with weight ${event.weight}; it left ${left}.`);
				}

				cpu.queue.add(pid, weight);
				this.#moving.delete(pid);
				this.#cpuOfTask.set(pid, event.cpu);
				counts.migrations += event.from === event.cpu ? 0 : 1;
				break;
			}

			case 'end':
			case 'leave': {
				const weight = cpu[event.event](event);
				if (event.reason === 'migrated' && weight !== undefined) {
					this.#moving.set(pid, weight);
				}

				if (event.reason === 'rescued') {
					// A turn that is cut short has an `end` and then a `leave`, and only the first knows the weight.
					this.#lent.set(pid, weight ?? this.#lent.get(pid));
				}

				if (event.event === 'leave') {
					this.#cpuOfTask.delete(pid);
				}

				const tally = event.event === 'end' ? counts.ends : counts.leaves;
				tally[event.reason] = (tally[event.reason] ?? 0) + 1;
				break;
			}

			case 'rescue':
			case 'release': {
				if (!this.#lent.has(pid)) {
					cpu[event.event](event);
				} else if (event.event === 'release') {
					this.#endLoan(pid);
				}

				counts.rescues += event.event === 'rescue' ? 1 : 0;
				break;
			}

			default: {
				cpu[event.event](event);
				counts.picks += event.event === 'pick' ? 1 : 0;
				counts.pauses += event.event === 'pause' ? 1 : 0;
			}
		}
	}
}
