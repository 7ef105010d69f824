/** Follows the steps of a run with the rules, and finds the first one that no reading allows. */
import type {Parameters} from '../../../kernel-patch/parameters.js';
import {cpuCount, type Queue, type Step} from '../driver.js';
import {stopViolation} from '../crashes.js';
import {nameOf, Violation} from '../violation.js';
import {Draws} from './draws.js';
import {judgePick, notDrawn} from './pick.js';
import {sliceWith, type CpuState, type Slice} from './state.js';
import {checkListsAndBits, checkMembers, placesIn, suspectsOf, type Place} from './structure.js';
import {passTicks} from './ticks.js';

export type Judgement = {
	/** After a violation the model takes over what the solution did, and goes on while the lists are whole. */
	violations: Violation[];
	/** The steps that were judged and found right. */
	rightSteps: Step[];
	/** The weights of arriving tasks, for a solution that draws them without aufair_draw(). */
	undrawnWeights: number[];
};

const maxViolations = 40;

export const judgeSteps = (steps: Step[], parameters: Parameters): Judgement => {
	const model = new Model(parameters);
	const judgement: Judgement = {violations: [], rightSteps: [], undrawnWeights: model.undrawnWeights};
	for (const [index, step] of steps.entries()) {
		try {
			model.take(step, index);
			judgement.rightSteps.push(step);
		} catch (error) {
			if (!(error instanceof Violation)) {
				throw error;
			}

			error.step = index;
			judgement.violations.push(error);
			if (!error.rule.startsWith('R') || judgement.violations.length === maxViolations) {
				break;
			}

			model.recover(step, index);
		}
	}

	return judgement;
};

type Cpu = CpuState & {places: Map<number, Place>};

class Model {
	readonly undrawnWeights: number[] = [];
	readonly #cpus = Array.from({length: cpuCount}, (): Cpu => ({waiting: [], places: new Map()}));
	readonly #draws = new Draws();

	constructor(private readonly parameters: Parameters) {}

	take(step: Step, now: number): void {
		if (step.stop !== undefined) {
			throw stopViolation(step);
		}

		const {weights} = this.parameters;
		if (step.badWeight !== undefined) {
			const message = `aufair_add() is given weight ${step.badWeight}, and the highest is ${weights - 1}.`;
			throw new Violation('R2', suspectsOf(step).slice(-1), message);
		}

		for (const queue of step.queues) {
			checkListsAndBits(queue, step);
			this.#cpu(queue.cpu).places = placesIn(queue, weights);
		}

		this.#apply(step, now);
		for (const number of new Set([step.cpu, ...step.queues.map(({cpu}: Queue) => cpu)])) {
			this.#checkWaiting(number, step);
		}
	}

	/** Forgets all but where the tasks are, and allows for anything else. */
	recover({kind, cpu: stepCpu, result}: Step, now: number): void {
		const upTo = (count: number): number[] => Array.from({length: count}, (_, each) => each);
		const anySlice = (): Slice => sliceWith(upTo(this.parameters.slice + 1));
		for (const [number, cpu] of this.#cpus.entries()) {
			const isPicked = kind === 'pick' && number === stepCpu;
			const task = isPicked ? result : cpu.turn?.task;
			const waiting = [...cpu.places].filter(([each]) => each !== task);
			cpu.waiting = waiting.map(([each, place]) => ({
				task: each,
				...place,
				reachedZero: [-1, now],
				joinedAt: upTo(this.parameters.weights),
				carried: anySlice(),
			}));
			const unknown = {
				keptWeights: upTo(this.parameters.weights),
				slice: anySlice(),
				ran: 0,
				wasInterrupted: true,
			};
			cpu.turn =
				task === undefined
					? undefined
					: {task, ...unknown, isRunning: isPicked || cpu.turn?.isRunning === true};
		}
	}

	#cpu(number: number): Cpu {
		return this.#cpus[number] as Cpu;
	}

	#apply(step: Step, now: number): void {
		const {kind, task, result} = step;
		const cpu = this.#cpu(step.cpu);
		const turns = kind === 'ticks' ? this.#cpus.map(({turn}) => turn) : [cpu.turn];
		const concerned = kind === 'pick' ? [result] : [task];
		this.#draws.add(step, [...concerned, ...turns.flatMap(turn => (turn && kind !== 'wake' ? [turn.task] : []))]);

		if (kind === 'wake') {
			this.#arrive(cpu, step, now);
		} else if (kind === 'block' || kind === 'remove') {
			cpu.waiting = cpu.waiting.filter(waiter => waiter.task !== task);
			cpu.turn = cpu.turn?.task === task ? undefined : cpu.turn;
		} else if (kind === 'pick') {
			judgePick(cpu, {step, now, places: cpu.places, draws: this.#draws, ...this.parameters});
		} else if (kind === 'ticks') {
			this.#tick(step, now);
		} else if (cpu.turn?.isRunning) {
			Object.assign(cpu.turn, {isRunning: false, wasInterrupted: true, stoppedAt: cpu.turn.stoppedAt ?? now});
		}
	}

	#arrive(cpu: Cpu, {task, draws: drawn}: Step, now: number): void {
		const place = cpu.places.get(task);
		if (place === undefined) {
			const message = `${nameOf(task)} has become ready, but is in no list.`;
			throw new Violation('S3', ['aufair_add', 'aufair_arrive'], message);
		}

		const offered = this.#draws.offeredTo(task);
		if (offered.includes(place.weight)) {
			this.#draws.use(task, [place.weight]);
		} else if (this.#draws.areUnknown) {
			this.undrawnWeights.push(place.weight);
		} else {
			const suspects = ['aufair_add', 'aufair_arrive'] as const;
			throw notDrawn(task, place, drawn, drawn.length > 0 ? [...suspects] : suspects.toReversed());
		}

		cpu.waiting.push({task, ...place, reachedZero: [now, now], joinedAt: [place.weight]});
	}

	#tick({result: count, resched}: Step, now: number): void {
		for (const [number, cpu] of this.#cpus.entries()) {
			const rescheduled = (resched & (1 << number)) !== 0;
			passTicks(cpu, {cpu: number, count, rescheduled}, this.parameters.slice);
			if (rescheduled && cpu.turn?.isRunning) {
				cpu.turn.stoppedAt = now;
			}
		}
	}

	/** Only a pick on its own CPU changes the weight of a waiting task, and that pick has been judged. */
	#checkWaiting(number: number, step: Step): void {
		const cpu = this.#cpu(number);
		checkMembers(cpu, cpu.places, step, number);
		const changed = cpu.waiting.find(({task, weight}) => cpu.places.get(task)?.weight !== weight);
		if (changed !== undefined) {
			const {task, weight} = changed;
			const change = `goes from ${weight} to ${cpu.places.get(task)?.weight}`;
			const message = `The weight of ${nameOf(task)} on CPU ${number} ${change}, without a pick on that CPU.`;
			const suspects = step.kind === 'pick' ? (['aufair_take_next'] as const) : [];
			throw new Violation('R5', [...suspects, ...suspectsOf(step)], message, number);
		}
	}
}
