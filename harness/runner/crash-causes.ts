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

	const stuck = cpus.find(({mode}) => mode === 'kernel');
	if (stuck) {
		const place = stuck.function === undefined ? 'the kernel' : `${stuck.function}()`;
		const advice = 'Look for a loop without end, a damaged list, or a lock taken twice.';
		const text = `The kernel hangs in ${place}${stuck.line ? ` at ${stuck.line}` : ''}. ${advice}`;
		return {id: `hang-${place}`, rule, text};
	}

	const crashedIn = /(?:IP:? .*?|WARNING: .* )([\w.]+)\+0x\S+( at \S+:\d+)?/.exec(console);
	if (crashedIn) {
		const does = kind === 'warning' ? 'warns' : 'crashes';
		const text = `The kernel ${does} in ${crashedIn[1]}()${crashedIn[2] ?? ''}.`;
		return {id: `crash-${crashedIn[1]}`, rule, text};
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
