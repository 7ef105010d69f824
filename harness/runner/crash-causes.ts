import type {Diagnosis} from '../../qemu/diagnosis.js';
import type {Cause} from '../results/results.js';
import {causes} from '../suite/judges/causes.js';
import {causeOfNullCall} from './null-call.js';

/** The likely cause of a guest's crash or hang. The patterns here match the kernel's own console messages. */
export const causeOfCrash = ({kind, summary, cpus = [], tasks, console = ''}: Diagnosis, rule: string): Cause => {
	const unwritten = /\w+\(\) is still to be written/.exec(console);
	if (unwritten) {
		return {id: 'unwritten', rule, text: `${unwritten[0]}. The comment above it says what it must do.`};
	}

	if (/IP:? +(0010:0x0\b|.*\(null\))/.test(console)) {
		return causeOfNullCall(console);
	}

	// A panic ends in an endless loop. Its message can be lost, as on a CPU that is not online yet.
	const panicked = cpus.map(cpu => [cpu.function, ...(cpu.callers ?? [])]).find(stack => stack.includes('panic'));
	if (panicked) {
		const caller = panicked[panicked.indexOf('panic') + 1];
		const place = caller === undefined ? '' : `, probably in ${caller}()`;
		return {id: `panic-${caller ?? 'unknown'}`, rule, text: `The kernel panicked without a message${place}.`};
	}

	const stuck = cpus.find(({mode}) => mode === 'kernel');
	if (stuck) {
		const [name, line] = stuck.callerLine ? [stuck.callers?.[0], stuck.callerLine] : [stuck.function, stuck.line];
		const place = name === undefined ? 'the kernel' : `${name}()`;
		const advice = 'Look for a loop without end, a damaged list, or a lock taken twice.';
		const text = `The kernel hangs in ${place}${line ? ` at ${line}` : ''}. ${advice}`;
		return {id: `hang-${place}`, rule, text};
	}

	const frames = framesIn(console);
	const frame = frames.find(({name, line}) => /aufair/i.test(name + line)) ?? frames[0];
	if (frame !== undefined) {
		const does = kind === 'warning' && !console.includes('Oops') ? 'warns' : 'crashes';
		return {id: `crash-${frame.name}`, rule, text: `The kernel ${does} in ${frame.name}()${frame.line}.`};
	}

	if (kind === 'hang' && cpus.some(({mode}) => mode === 'user')) {
		return {...causes.noPreemption, symptomOf: ['fair-class']};
	}

	const [text = ''] = summary.split('\n');
	const [first] = cpus;
	return first?.mode === 'idle' && first.interrupts && tasks?.someReady
		? causes.lostTask
		: {id: `loss-${text}`, rule, text};
};

type Frame = {name: string; /** Such as " at aufair.c:52", or empty. */ line: string};

/**
 * The functions of a kernel's report: those where it says that a CPU was, the last first, and then those of its traces.
 * A fault with interrupts off first makes the fault handler warn, and only the report after that is the crash itself.
 */
const framesIn = (report: string): Frame[] => {
	const matching = (pattern: RegExp): Frame[] =>
		[...report.matchAll(pattern)].map(([, outer = '', line = '', name = outer]) => ({name, line}));
	const places = matching(
		/(?:IP:?|\bpc :|WARNING:) .*?(\w+)[\w.]*\+0x\S+( at \S+:\d+)?(?: in (\w+)\(\))?/g,
	).reverse();
	return places.length === 0 ? [] : [...places, ...matching(/(\w+)[\w.]*\+0x\S+( at \S+:\d+)?(?: in (\w+)\(\))?/g)];
};
