import type {Entries} from '../../../qemu/initramfs/cpio.js';
import {findImage} from '../../../qemu/image/find.js';
import {inspectImage} from '../../../qemu/image/inspect.js';
import type {MachineOptions} from '../../../qemu/machine/index.js';
import {adaptToKernel} from '../../../qemu/initramfs/old-syscalls.js';
import {needsSmallWasm, smallWasmOption} from '../../../qemu/processes/address-space.js';
import {HostError, InputError} from '../../errors.js';
import {standardFiles} from '../files/standard-files.js';
import {symbolizerFor} from '../kernel/symbolizer.js';
import {hostTscRate} from './host-tsc.js';
import type {BootOptions} from './options.js';

/** A guest's resolved options and files, which are the same whether it boots or is restored from a snapshot. */
export type BootPlan = {
	machine: Omit<MachineOptions, 'start'>;
	/** The files that every guest has. */
	standardFiles: Entries;
	/** The files that the caller has added for this guest. */
	extraFiles: Entries;
	note: (text: string) => void;
};

export const planBoot = async (options: BootOptions): Promise<BootPlan> => {
	const {cpus = 1, memory = 256, clock = 'counted', fast = false, append = '', strict = true} = options;
	const {seed, qemu, onConsole, onDebugger} = options;
	const kernel = await findImage(options.kernel);
	const {release, architecture} = await inspectImage(kernel);
	if (clock === 'kvm' && !architecture.hosts.includes(process.arch)) {
		throw new InputError(`KVM cannot run a kernel for ${architecture.name} on this host. Try without --kvm.`);
	}

	// The commands start Node.js that way by themselves, but a program that uses the API has to.
	if (seed === undefined && needsSmallWasm()) {
		throw new HostError(`Under this ulimit -v, ssh works only with NODE_OPTIONS=${smallWasmOption}.`);
	}

	const [contents, tscKhz] = await Promise.all([
		standardFiles(architecture),
		clock === 'real' ? hostTscRate(architecture) : undefined,
	]);
	const config = {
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
		machine: {...config, strict, symbolizer: symbolizerFor(kernel), onConsole, onDebugger},
		standardFiles: adaptToKernel(contents, release, architecture),
		extraFiles: adaptToKernel(options.files ?? {}, release, architecture),
		note: text => options.onNote?.(text),
	};
};
