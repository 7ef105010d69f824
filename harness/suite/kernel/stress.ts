import {number, rows, text} from '../../guest/observations.js';
import type {GuestCase} from '../case.js';
import {assertEach} from '../judge.js';

export const stressCases: GuestCase[] = [{
	rule: 'Stress',
	title: 'forks, policy and affinity changes, signals, futexes and hotplug on four parallel CPUs lose no task',
	machine: 'parallel',
	async run(t, scene) {
		const {seed, stress: seconds} = scene.settings;
		const shape = {operations: rows({name: text, count: number}), hotplugs: number, workers: number, checked: number, lost: number};
		const {operations, hotplugs, ...tasks} = await scene.observe('stress', {seed, seconds, hotplug: Number(scene.facts.hotplug)}, shape, seconds + 300);
		scene.note(`seed ${seed}, ${seconds} s: ${[...operations, {name: 'hotplug', count: hotplugs}].map(({name, count}) => `${count} ${name}`).join(', ')}`);
		assertEach(t, operations, 'should have taken place', ({count}) => count > 0);
		t.is(hotplugs > 0, scene.facts.hotplug);
		t.deepEqual(tasks, {workers: tasks.workers, checked: tasks.workers, lost: 0});
	},
}];
