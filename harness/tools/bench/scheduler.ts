import {quantile} from 'simple-statistics';
import type {Parameters} from '../../../kernel-patch/parameters.js';
import {boot} from '../../guest/boot/index.js';
import type {Guest} from '../../guest/commands/guest.js';
import {number, numbers, observe, type ProgramArguments} from '../../guest/commands/observations.js';
import type {Figure} from './figure.js';

export type Subject = {image: string; parameters: Parameters};

const counts = [3, 120, 1200, 12_000];

// With more tasks, the shape of the fair class's tree changes the cost by several percent from one boot to the next.
const withoutClass: Record<string, ProgramArguments> = {
	'SCHED_OTHER yield switch, 3 tasks': {policy: 'other', tasks: 3},
	'SCHED_OTHER pipe round trip': {policy: 'other', by: 'pipe'},
};

/**
 * Measures the costs of the class and of its peers, in instructions. `unpatched` is the same kernel without the class.
 */
export const measureScheduler = async (subject: Subject, unpatched: string | undefined): Promise<Figure[]> =>
	withExactGuest(subject.image, async guest => {
		const cost = async (options: ProgramArguments, on = guest): Promise<number> =>
			costOf(on, subject.parameters, options);
		const figures: Figure[] = [];
		const add = (measure: string, ours: number, [peerName, peer]: [string, number], target: number): void => {
			figures.push({measure, ours, peer, peerName, unit: '', target});
		};

		// This comes first, because the first task that asks for the policy turns the class's hooks on.
		if (unpatched !== undefined) {
			await withExactGuest(unpatched, async plain => {
				for (const [measure, options] of Object.entries(withoutClass)) {
					add(measure, await cost(options), ['unpatched', await cost(options, plain)], 1.01);
				}
			});
		}

		const other = await cost({tasks: 1200, policy: 'other'});
		const yields = [];
		for (const tasks of counts) {
			yields.push(await cost({tasks}));
		}

		const ours = yields[counts.indexOf(1200)] ?? Number.NaN;
		add('Yield switch, 1,200 tasks', ours, ['SCHED_RR', await cost({tasks: 1200, policy: 'rr'})], 1);
		add('Yield switch, 1,200 tasks', ours, ['SCHED_OTHER', other], 0.5);
		const title = `Dearest at 3, 120, 1,200, 12,000 tasks (${yields.map(value => value.toFixed(0)).join(', ')})`;
		add(title, Math.max(...yields), ['cheapest', Math.min(...yields)], 1.05);

		const pipe = await cost({by: 'pipe'});
		add('Pipe round trip', pipe, ['SCHED_RR', await cost({by: 'pipe', policy: 'rr'})], 1);
		add('Pipe round trip', pipe, ['SCHED_OTHER', await cost({by: 'pipe', policy: 'other'})], 1);

		const beside = await delaysOf(guest, subject.parameters, 'aufair');
		const besideIdle = await delaysOf(guest, subject.parameters, 'idle');
		for (const [name, share] of Object.entries({median: 0.5, '99th percentile': 0.99})) {
			const peer = quantile(besideIdle, share);
			add(`Wake-up beside 120 loops, ${name}`, quantile(beside, share), ['SCHED_IDLE', peer], 1);
		}

		return figures;
	});

const withExactGuest = async <T>(kernel: string, work: (guest: Guest) => Promise<T>): Promise<T> => {
	const guest = await boot({kernel, clock: 'exact', memory: 1024});
	return work(guest).finally(async () => guest.stop());
};

// SCHED_OTHER's yield does not always switch, so the cost is that of a call, divided by the share of calls that did.
const costOf = async (guest: Guest, parameters: Parameters, options: ProgramArguments): Promise<number> => {
	const shape = {operations: number, elapsed: number, calls: number, switches: number};
	const {operations, elapsed, calls, switches} = await observe(guest, {
		program: 'switch-cost',
		arguments: options,
		shape,
		parameters,
		timeout: 600,
	});
	return elapsed / operations / Math.min(1, switches / calls);
};

const delaysOf = async (guest: Guest, parameters: Parameters, policy: string): Promise<number[]> => {
	const options = {loops: 120, 'loop-policy': policy, by: 'timer', samples: 1000};
	const shape = {delays: numbers};
	const {delays} = await observe(guest, {program: 'wakeups', arguments: options, shape, parameters, timeout: 600});
	return delays;
};
