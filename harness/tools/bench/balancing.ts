import {chunk, max, median, quantile} from 'simple-statistics';
import {InputError} from '../../errors.js';
import {boot} from '../../guest/boot/index.js';
import {number, numbers, observe} from '../../guest/commands/observations.js';
import type {Figure} from './figure.js';
import type {Subject} from './scheduler.js';

type Costs = {quietTick: number; tick: number; crowdedTick: number; wakeUp: number};

/**
 * The guest time that one instruction takes with the `counted` clock on four CPUs or more. The `exact` clock would be
 * simpler, but several CPUs take minutes to boot with it.
 */
const nanosecondsPerInstruction = 8;

/**
 * Measures the worst-case cost of searching for a less loaded CPU, in instructions. The kernel must support 64 CPUs.
 */
export const measureBalancing = async (subject: Subject): Promise<Figure[]> => {
	const [small, medium, large] = await Promise.all([costsOn(subject, 4), costsOn(subject, 16), costsOn(subject, 64)]);
	const figure = (measure: string, ours: number, peerName: string, peer: number, target: number): Figure => ({
		measure,
		ours,
		peer,
		peerName,
		unit: '',
		target,
	});
	const added = ({tick, quietTick}: Costs): number => Math.round(tick - quietTick);
	return [
		figure('Tick at 4 CPUs, 400 tasks that cannot move', small.crowdedTick, '40 tasks', small.tick, 1.05),
		figure('Tick at 64 CPUs, 400 tasks that cannot move', large.crowdedTick, '40 tasks', large.tick, 1.05),
		figure(`Added to a tick at 64 CPUs (4 CPUs: ${added(small)})`, added(large), '16 CPUs', added(medium), 1.1),
		figure(
			`Wake-up on another of 64 CPUs (4 CPUs: ${Math.round(small.wakeUp)})`,
			large.wakeUp,
			'16 CPUs',
			medium.wakeUp,
			1.1,
		),
	];
};

const costsOn = async ({image, parameters}: Subject, cpus: number): Promise<Costs> => {
	// Early in the boot, the kernel cannot stop the ticks of idle CPUs, and those of 64 would use up the clock that all
	// CPUs share. So the other CPUs are brought online later.
	const append = `maxcpus=1 isolcpus=${cpus - 1}`;
	const guest = await boot({kernel: image, cpus, clock: 'counted', memory: 1024, append});
	const medians = async (tasks: number): Promise<{tick: number; wakeUp: number}> => {
		const shape = {ticks: numbers, wakeups: numbers, cpus: number};
		const run = {program: 'balancing-cost', arguments: {tasks, cpus}, shape, parameters, timeout: 1800};
		const seen = await observe(guest, run);
		if (seen.cpus !== cpus) {
			throw new InputError(`The guest should have ${cpus} CPUs, and has ${seen.cpus}.`);
		}

		return {
			tick: searchingTick(seen.ticks) / nanosecondsPerInstruction,
			wakeUp: median(seen.wakeups) / nanosecondsPerInstruction,
		};
	};

	try {
		const [quiet, some, crowded] = [await medians(0), await medians(40), await medians(400)];
		return {quietTick: quiet.tick, tick: some.tick, crowdedTick: crowded.tick, wakeUp: quiet.wakeUp};
	} finally {
		await guest.stop();
	}
};

// The cost of a tick that searches, which a starved CPU does on every second tick. Most ticks also do other work, which
// only adds to the cost, so a low quantile is taken.
const searchingTick = (ticks: number[]): number =>
	quantile(
		chunk(ticks, 2).map(pair => max(pair)),
		0.02,
	);
