import {once, EventEmitter} from 'node:events';
import {createInterface} from 'node:readline';
import {setTimeout as delay} from 'node:timers/promises';
import {bootStall} from './boot-watch.js';
import {inherited, qemuCommand} from './command.js';
import {classify, ConsoleLog} from './console.js';
import {BootError} from './errors.js';
import {Mailbox} from './mailbox.js';
import {Monitor} from './monitor.js';
import {sample, type Sample} from './samples.js';
import type {MachineShape} from './shape.js';
import {spawnQemu} from './spawn.js';
import {openFiles, type Start} from './state.js';
import {Stub} from './stub.js';
import {whereabouts, type Whereabouts} from './whereabouts.js';

/** Knows the kernel's symbols. */
export type Explainer = {
	describe: (cpus: Whereabouts[]) => Promise<string>;
	/** Adds what it can to a kernel's trace. */
	annotate: (text: string) => Promise<string>;
};

export type MachineOptions = MachineShape & {
	start: Start;
	/** What the console said before the state was saved. */
	earlier?: string[];
	/** Whether a warning or stall on the console ends the machine, as a panic does. */
	strict: boolean;
	explainer: Explainer;
	onConsole?: (line: string) => void;
	/** Ends the machine, if it fires during the boot. */
	giveUp?: AbortSignal;
	/** With `gdb`: called with the port, when QEMU waits for the debugger. */
	onDebugger?: (port: number) => void;
};

export type Machine = {
	pid: number | undefined;
	console: ConsoleLog;
	/** Resolves when the machine has ended, with the cause and the console's lines about it. */
	ended: Promise<string>;
	/** Resolves to the port on loopback where the guest's ssh server listens. */
	sshPort: () => Promise<number>;
	/** Resolves when the guest waits at its mailbox. Call it once. */
	openMailbox: () => Promise<Mailbox>;
	/** While the guest waits there. The machine is of no use afterwards. */
	save: () => Promise<void>;
	/** Under a debugger, a guest may stand still for any time. */
	debugged: boolean;
	samples: (signal: AbortSignal) => AsyncGenerator<Sample>;
	whereabouts: () => Promise<Whereabouts[]>;
	/** Ends the machine. Resolves to the cause if it had failed before. */
	stop: () => Promise<string | undefined>;
};

export const startMachine = (options: MachineOptions): Machine => {
	const qemu = spawnQemu(qemuCommand(options), openFiles(options.start), options.start.scratch);
	const stub = new Stub(qemu.stub, options.architecture);
	const monitor = new Monitor(qemu.monitor, options.architecture);
	const log = new ConsoleLog();
	const guest = new EventEmitter();
	let failure: {cause: string; line?: number} | undefined;
	let stopped = false;
	const fail = (cause: string, line?: number): void => {
		if (failure === undefined) {
			failure = {cause, line};
			void (line === undefined ? Promise.resolve() : reportEnded(log)).then(qemu.kill);
		}
	};

	const onLine = (text: string): void => {
		const line = log.add(text);
		options.onConsole?.(text);
		const event = classify(text);
		if (event?.type === 'ready') {
			guest.emit('ready', event.card);
		} else if (event?.type === 'fatal' || (event?.type === 'warning' && options.strict)) {
			fail(event.cause, line);
		}
	};

	options.earlier?.forEach(text => log.add(text));
	createInterface({input: qemu.console, crlfDelay: Infinity}).on('line', onLine);

	const ended = qemu.exited.then(async cause => {
		failure ??= stopped ? undefined : {cause};
		return options.explainer.annotate(
			`${failure?.cause ?? 'The guest was stopped.'}\n${log.excerpt(failure?.line)}`,
		);
	});
	const bootFailure = async (): Promise<never> => {
		throw new BootError(await ended);
	};

	const announced = once(guest, 'ready') as Promise<[number]>;
	const greeted = monitor.greet().catch(bootFailure);
	const sshPort = async (): Promise<number> => {
		const ports = await greeted;
		if (ports.gdb !== undefined) {
			options.onDebugger?.(ports.gdb);
		}

		const port = ports.ssh[(await announced)[0]];
		if (port === undefined) {
			fail('QEMU did not report the port that it forwards.');
		}

		return failure === undefined && port !== undefined ? port : bootFailure();
	};

	const openMailbox = async (): Promise<Mailbox> => {
		await greeted;
		const isLoaded = options.state === 'loaded';
		if (isLoaded) {
			await monitor.load(inherited.devices).catch(bootFailure);
		}

		const mailbox = await Mailbox.open(stub, () => qemu.keyboard.write('\n'), isLoaded);
		return failure === undefined ? mailbox : bootFailure();
	};

	const parallel = options.clock === 'real' || options.clock === 'kvm';
	const samples = (signal: AbortSignal): AsyncGenerator<Sample> => sample({monitor, pid: qemu.pid, parallel}, signal);
	const booted = new AbortController();
	options.giveUp?.addEventListener('abort', () => fail('The boot was given up.'), {signal: booted.signal});
	const watchBoot = async (): Promise<void> => {
		const stall = await bootStall(samples(booted.signal), options, options.start.initramfs?.length ?? 0);
		if (stall !== undefined) {
			const places = await options.explainer.describe(await whereabouts(monitor));
			// The kernel answers with a trace of its own, which needs no symbols from us.
			fail(`${stall}\n${places}`, log.length);
			await monitor.interrupt();
		}
	};

	if (options.clock === 'kvm' && !options.gdb) {
		delay(10_000, kvmFailure, {signal: booted.signal}).then(fail, () => undefined);
	} else if (!options.gdb) {
		watchBoot().catch(() => undefined);
	}

	return {
		pid: qemu.pid,
		console: log,
		ended,
		sshPort: async () => Promise.race([sshPort(), bootFailure()]).finally(() => booted.abort()),
		openMailbox: async () =>
			Promise.race([openMailbox(), bootFailure()]).finally(() => options.seed === undefined || booted.abort()),
		async save() {
			await Promise.race([stub.turnStopIntoPause(), bootFailure()]);
			await monitor.save(`/proc/${qemu.pid}/fd/${inherited.devices}`);
		},
		debugged: options.gdb,
		samples,
		whereabouts: async () => whereabouts(monitor),
		async stop() {
			stopped = true;
			booted.abort();
			if (failure === undefined) {
				qemu.kill();
			}

			const explanation = await ended;
			return failure === undefined ? undefined : explanation;
		},
	};
};

const kvmFailure =
	'The guest did not come up in 10 s under KVM. ' +
	'/dev/kvm can open and still not work, as in many virtual machines. Try without --kvm.';

// A crash report comes line by line, and slowly on a busy host.
const reportEnded = async (log: ConsoleLog): Promise<void> => {
	for (let waits = 0, before = -1; waits < 6 && log.length !== before; waits++) {
		before = log.length;
		await delay(500);
	}
};
