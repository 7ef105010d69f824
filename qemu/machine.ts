import {once, EventEmitter} from 'node:events';
import {createInterface} from 'node:readline';
import {setTimeout as delay} from 'node:timers/promises';
import {qemuCommand, type MachineShape} from './command.js';
import {classify, ConsoleLog} from './console.js';
import {BootError} from './errors.js';
import {Monitor} from './monitor.js';
import {sample, type Sample} from './samples.js';
import {spawnQemu} from './spawn.js';

export type MachineOptions = MachineShape & {
	initramfs: Buffer;
	/** A folder for temporary files. */
	scratch: string;
	/** Whether a warning or stall on the console ends the machine, as a panic does. */
	strict: boolean;
	onConsole?: (line: string) => void;
	/** With `gdb`: called with the port, when QEMU waits for the debugger. */
	onDebugger?: (port: number) => void;
};

export type Machine = {
	pid: number | undefined;
	console: ConsoleLog;
	/** Resolves when the machine has ended, with the cause and the console's lines about it. */
	ended: Promise<string>;
	/** Resolves to the port on loopback where the guest's ssh server listens. */
	ready: Promise<number>;
	/** Under a debugger, a guest may stand still for any time. */
	debugged: boolean;
	samples: (signal: AbortSignal) => AsyncGenerator<Sample>;
	/** Ends the machine. Resolves to the cause if it had failed before. */
	stop: () => Promise<string | undefined>;
};

export const startMachine = (options: MachineOptions): Machine => {
	const qemu = spawnQemu(qemuCommand(options), options.initramfs, options.scratch);
	const monitor = new Monitor(qemu.monitor);
	const log = new ConsoleLog();
	const guest = new EventEmitter();
	let failure: {cause: string; line?: number} | undefined;
	let stopped = false;
	const fail = (cause: string, line?: number): void => {
		if (failure === undefined) {
			failure = {cause, line};
			// Let the kernel finish its report.
			void delay(line === undefined ? 0 : 500).then(qemu.kill);
		}
	};

	createInterface({input: qemu.console, crlfDelay: Infinity}).on('line', text => {
		const line = log.add(text);
		options.onConsole?.(text);
		const event = classify(text);
		if (event?.type === 'ready') {
			guest.emit('ready', event.card);
		} else if (event?.type === 'fatal' || (event?.type === 'warning' && options.strict)) {
			fail(event.cause, line);
		}
	});

	const ended = qemu.exited.then(cause => {
		failure ??= stopped ? undefined : {cause};
		return `${failure?.cause ?? 'The guest was stopped.'}\n${log.excerpt(failure?.line)}`;
	});
	const bootFailure = async (): Promise<never> => {
		throw new BootError(await ended);
	};

	const boot = async (): Promise<number> => {
		const announced = once(guest, 'ready') as Promise<[number]>;
		const ports = await monitor.greet().catch(bootFailure);
		if (ports.gdb !== undefined) {
			options.onDebugger?.(ports.gdb);
		}

		const port = ports.ssh[(await announced)[0]];
		if (port === undefined) {
			fail('QEMU did not report the port that it forwards.');
		}

		return failure === undefined && port !== undefined ? port : bootFailure();
	};

	const {seconds, cause} = patience(options);
	const timer = options.gdb ? undefined : setTimeout(fail, seconds * 1000, cause);
	return {
		pid: qemu.pid,
		console: log,
		ended,
		ready: Promise.race([boot(), bootFailure()]).finally(() => clearTimeout(timer)),
		debugged: options.gdb,
		samples: signal => sample({monitor, pid: qemu.pid, parallel: ['real', 'kvm'].includes(options.clock)}, signal),
		async stop() {
			stopped = true;
			if (failure === undefined) {
				qemu.kill();
			}

			const explanation = await ended;
			return failure === undefined ? undefined : explanation;
		},
	};
};

// A kernel that hangs, or has no serial console, gives no sign to wait for.
const patience = ({clock, cpus, fast}: MachineShape): {seconds: number; cause: string} => {
	if (clock === 'kvm') {
		return {
			seconds: 10,
			cause:
				'The guest did not come up in 10 s under KVM. ' +
				'/dev/kvm can open and still not work, as in many virtual machines. Try without --kvm.',
		};
	}

	// Where CPUs run in turn, each round of the kernel's busy waits visits all of them.
	// Fast ones need eight times as many rounds.
	const seconds = clock === 'real' ? 120 : Math.max(120, 30 * cpus * (fast ? 8 : 1));
	return {
		seconds,
		cause:
			`The guest did not come up in ${seconds} s. ` +
			'The kernel hangs, or has no serial console (CONFIG_SERIAL_8250_CONSOLE).',
	};
};
