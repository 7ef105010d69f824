import type {Entries} from '../../qemu/cpio.js';
import {findImage, inspectImage} from '../../qemu/image.js';
import type {MachineOptions} from '../../qemu/machine.js';
import {adaptToKernel} from '../../qemu/old-calls.js';
import {InputError} from '../errors.js';
import {standardContents} from './contents.js';
import {explainerFor} from './explainer.js';
import {hostTscRate} from './host-tsc.js';
import type {BootOptions} from './options.js';

/** All that is known of a guest before it is clear how it starts. */
export type Blueprint = {
	machine: Omit<MachineOptions, 'start'>;
	/** The files of every guest. */
	standard: Entries;
	/** Those of this one. */
	own: Entries;
	note: (text: string) => void;
};

export const blueprintOf = async (options: BootOptions): Promise<Blueprint> => {
	const {cpus = 1, memory = 256, clock = 'counted', fast = false, append = '', strict = true} = options;
	const {seed, qemu, onConsole, onDebugger} = options;
	const kernel = await findImage(options.kernel);
	const {release, architecture} = await inspectImage(kernel);
	if (clock === 'kvm' && !architecture.hosts.includes(process.arch)) {
		throw new InputError(`KVM cannot run a kernel for ${architecture.name} on this host. Try without --kvm.`);
	}

	const [contents, tscKhz] = await Promise.all([
		standardContents(architecture),
		clock === 'real' ? hostTscRate(architecture) : undefined,
	]);
	const shape = {
		kernel,
		architecture,
		release,
		cpus,
		memory,
		clock,
		fast,
		tscKhz,
		append,
		qemu,
		seed,
		gdb: onDebugger !== undefined,
	};
	return {
		machine: {...shape, strict, explainer: explainerFor(kernel), onConsole, onDebugger},
		standard: adaptToKernel(contents, release, architecture),
		own: adaptToKernel(options.files ?? {}, release, architecture),
		note: text => options.onNote?.(text),
	};
};
