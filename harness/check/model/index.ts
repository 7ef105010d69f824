/**
 * Follows the steps of a run with the rules, and finds the first one that no reading allows. The weights come from the
 * draws and the picks alone, and never from where the solution keeps a task.
 */
import type {Parameters} from '../../../kernel-patch/parameters.js';
import {stopViolation} from '../crashes.js';
import {cpuCount, type Queue, type Step} from '../driver.js';
import {nameOf, Violation} from '../violation.js';
import {Draws, drawTimings, type DrawTiming} from './draws.js';
import {judgePick} from './pick.js';
import {unique, type CpuState} from './state.js';
import {checkStructure} from './structure.js';
import {passTicks} from './ticks.js';

/** A solution gets the benefit of whichever time of drawing takes it further. */
export const judgeSteps = (steps: Step[], parameters: Parameters): Violation | undefined => {
	const usual = firstViolation(steps, parameters, 'on rejoining');
	const other = usual && firstViolation(steps, parameters, 'at the pick');
	return usual && other && other.step <= usual.step ? usual : other;
};

/**
 * What the rules say of each CPU after each step, up to the first wrong one. If both times of drawing get as far, a
 * task may have the weights of either.
 */
export const followSteps = (steps: Step[], parameters: Parameters): CpuState[][] => {
	const [usual = [], other = []] = drawTimings.map(timing => {
		const states: CpuState[][] = [];
		firstViolation(steps, parameters, timing, cpus =>
			states.push(cpus.map(({waiting, turn}) => structuredClone({waiting, turn}))),
		);
		return states;
	});
	if (usual.length !== other.length) {
		return usual.length > other.length ? usual : other;
	}

	const otherWaiters = other.flat().flatMap(({waiting}) => waiting);
	for (const [index, waiter] of usual
		.flat()
		.flatMap(({waiting}) => waiting)
		.entries()) {
		waiter.weights = unique([...waiter.weights, ...(otherWaiters[index]?.weights ?? [])]);
	}

	return usual;
};

const firstViolation = (
	steps: Step[],
	parameters: Parameters,
	timing: DrawTiming,
	afterStep?: (cpus: CpuState[]) => void,
): Violation | undefined => {
	const model = new Model(parameters, timing);
	for (const [index, step] of steps.entries()) {
		try {
			model.take(step, index);
			afterStep?.(model.cpus);
		} catch (error) {
			if (error instanceof Violation) {
				return Object.assign(error, {step: index});
			}

			throw error;
		}
	}

	return undefined;
};

type Cpu = CpuState & {queue: Queue};

class Model {
	readonly cpus = Array.from({length: cpuCount}, (_, cpu): Cpu => ({
		waiting: [],
		queue: {cpu, zero: 0, damagedList: -1, bits: [], listOf: new Map()},
	}));

	readonly #draws = new Draws();
	/** The weights of tasks that have left without a turn. They need not draw again. */
	readonly #unserved = new Map<number, number[]>();

	constructor(
		private readonly parameters: Parameters,
		private readonly timing: DrawTiming,
	) {}

	take(step: Step, now: number): void {
		if (step.stop !== undefined) {
			throw stopViolation(step.stop);
		}

		this.#checkDraws(step);
		this.#apply(step, now);
		for (const [number, cpu] of this.cpus.entries()) {
			const changed = step.queues.find(queue => queue.cpu === number);
			cpu.queue = changed ?? cpu.queue;
			if (changed !== undefined || number === step.cpu) {
				checkStructure(cpu, cpu.queue);
			}

			if (cpu.turn?.isRunning && step.kind !== 'pick' && step.resched & (1 << number)) {
				cpu.turn.stoppedAt ??= now;
			}
		}

		const joined = this.cpus[step.cpu]?.waiting.at(-1);
		if (joined?.weights.length === 0) {
			throw new Violation('R3', `${nameOf(joined.task)} waits, but no new weight has been drawn for it.`);
		}
	}

	#checkDraws({kind, draws, otherWords}: Step): void {
		const {weights} = this.parameters;
		const wrong = draws.find(({weight}) => weight < 0 || weight >= weights);
		if (wrong !== undefined) {
			throw new Violation('R2', `aufair_draw() returns ${wrong.weight}. The weights are 0 to ${weights - 1}.`);
		}

		if (otherWords > 0 && kind !== 'boot') {
			throw new Violation('S6', 'It takes a number from another generator than random32().');
		}
	}

	#apply(step: Step, now: number): void {
		const {kind, task} = step;
		const cpu = this.cpus[step.cpu] as Cpu;
		if (kind === 'pick') {
			judgePick(cpu, {step, now, draws: this.#draws, timing: this.timing, ...this.parameters});
			return;
		}

		if (kind === 'ticks') {
			this.#tick(step);
			return;
		}

		this.#draws.add(task, step.draws);
		if (kind === 'wake') {
			this.#arrive(cpu, task, now);
		} else if (kind === 'block' || kind === 'remove') {
			this.#leave(cpu, task);
		} else if (cpu.turn?.isRunning) {
			const {stoppedAt = now} = cpu.turn;
			Object.assign(cpu.turn, {isRunning: kind !== 'preempt', wasInterrupted: true, stoppedAt});
		}
	}

	#arrive({waiting}: Cpu, task: number, now: number): void {
		const drawn = this.#draws.offeredTo(task);
		const weights = drawn.length > 0 ? drawn : (this.#unserved.get(task) ?? []);
		this.#draws.use(task);
		waiting.push({task, weights, joinedAt: weights, reachedZero: [now, now]});
	}

	#leave(cpu: Cpu, task: number): void {
		const waiter = cpu.waiting.find(each => each.task === task);
		this.#unserved.set(task, waiter === undefined ? [] : unique([...waiter.weights, ...waiter.joinedAt]));
		cpu.waiting = cpu.waiting.filter(each => each !== waiter);
		cpu.turn = cpu.turn?.task === task ? undefined : cpu.turn;
	}

	#tick({result: count, resched, draws}: Step): void {
		for (const [number, cpu] of this.cpus.entries()) {
			const drawnHere = draws.filter(draw => draw.cpu === number);
			this.#draws.add(cpu.turn?.task, drawnHere);
			const rescheduled = (resched & (1 << number)) !== 0 || cpu.turn?.stoppedAt !== undefined;
			passTicks(cpu, {cpu: number, count, rescheduled}, this.parameters.slice);
		}
	}
}
