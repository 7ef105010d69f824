import {once, EventEmitter} from 'node:events';
import {createInterface} from 'node:readline';
import {setTimeout as delay} from 'node:timers/promises';
import {detectBootHang} from '../sampling/boot-hang.js';
import {qemuCommand} from '../command-line/qemu-arguments.js';
import {classifyLine, ConsoleLog} from '../channels/console.js';
import {maxReplySeconds, waitSeconds} from '../processes/deadline.js';
import type {CpuLocation, Diagnosis} from '../diagnosis.js';
import {BootError, GuestDied, SnapshotError} from '../errors.js';
import {Mailbox} from '../channels/mailbox.js';
import {Monitor, MonitorClosed} from '../channels/monitor.js';
import {sampleCpus, type Sample} from '../sampling/cpu-samples.js';
import type {MachineConfig} from '../command-line/machine-config.js';
import {spawnQemu} from './spawn.js';
import {openFiles, type StartFiles} from './snapshot.js';
import {GdbStub} from '../channels/gdb-stub.js';
import {cpuActivity, type CpuActivity} from '../sampling/cpu-activity.js';

/** Turns kernel addresses into function names and source lines. */
export type Symbolizer = {
	locate: (cpus: CpuActivity[]) => Promise<CpuLocation[]>;
	/** Adds source lines to a kernel's stack trace, where they are known. */
	annotate: (text: string) => Promise<string>;
};

export type MachineOptions = MachineConfig & {
	start: StartFiles;
	/** The console's lines from before the snapshot was saved. */
	earlierConsole?: string[];
	/** Whether a warning or stall on the console ends the machine, as a panic does. */
	strict: boolean;
	symbolizer: Symbolizer;
	onConsole?: (line: string) => void;
	/** If this signal fires during the boot, the machine is ended. */
	abortBoot?: AbortSignal;
	/** If `gdb` is set, this is called with the port once QEMU waits for the debugger. */
	onDebugger?: (port: number) => void;
};

export type Machine = {
	pid: number | undefined;
	console: ConsoleLog;
	/** Resolves when the machine has ended, with the cause and the console's lines about it. */
	ended: Promise<Diagnosis>;
	/** Resolves to the port on loopback where the guest's ssh server listens. */
	sshPort: () => Promise<number>;
	/** Resolves when the guest waits at its mailbox. Call it once. A failed restore rejects with `SnapshotError`. */
	openMailbox: () => Promise<Mailbox>;
	/**
	 * Saves a snapshot while the guest waits at its mailbox. The machine is of no use afterwards. A failure rejects
	 * with `SnapshotError`.
	 */
	save: () => Promise<void>;
	/** Whether a debugger is attached, under which the guest may stay paused for any time. */
	debugged: boolean;
	samples: (signal: AbortSignal) => AsyncGenerator<Sample>;
	cpuActivity: () => Promise<CpuActivity[]>;
	/** Ends the machine. Resolves to the cause if it had failed before. */
	stop: () => Promise<Diagnosis | undefined>;
};

export const startMachine = (options: MachineOptions): Machine => {
	const qemu = spawnQemu(qemuCommand(options), openFiles(options.start), options.start.scratch);
	const stub = new GdbStub(qemu.stub, options.architecture, error => void failOnQemuError(error));
	const monitor = new Monitor(qemu.monitor, options.architecture);
	const log = new ConsoleLog();
	const guest = new EventEmitter();
	const gone = new AbortController();
	let failure: {diagnosis: Diagnosis; line?: number} | undefined;
	let stopped = false;
	const fail = (diagnosis: Diagnosis, line?: number): void => {
		if (failure === undefined) {
			failure = {diagnosis, line};
			void (line === undefined ? Promise.resolve() : waitForCrashReport(log)).then(qemu.kill);
		}
	};

	const onLine = (text: string): void => {
		const line = log.add(text);
		options.onConsole?.(text);
		const event = classifyLine(text);
		if (event?.type === 'ready') {
			guest.emit('ready', event.card);
		} else if (event?.type === 'fatal' || (event?.type === 'warning' && options.strict)) {
			fail({kind: event.type, summary: event.cause}, line);
		}
	};

	options.earlierConsole?.forEach(text => log.add(text));
	createInterface({input: qemu.console, crlfDelay: Infinity}).on('line', onLine);

	const ended = qemu.exited.then(async (diagnosis): Promise<Diagnosis> => {
		gone.abort();
		// Without a line on the console, nothing shows that it was the guest that ended QEMU.
		const kind = diagnosis.kind === 'fatal' && log.length === 0 ? 'other' : diagnosis.kind;
		failure ??= stopped ? undefined : {diagnosis: {...diagnosis, kind}};
		const console = await options.symbolizer.annotate(log.excerpt(failure?.line));
		return {...(failure?.diagnosis ?? {kind: 'other', summary: 'The guest was stopped.'}), console};
	});

	/** Any failed request to QEMU ends the machine, so that no wait goes on for long after QEMU's last answer. */
	const failOnQemuError = async (error: Error): Promise<Diagnosis> => {
		if (error instanceof MonitorClosed) {
			// QEMU is about to exit, and its own error message says more.
			await Promise.race([ended, waitSeconds(maxReplySeconds, gone.signal)]);
		}

		if (!stopped) {
			fail({kind: 'qemu', summary: error.message});
		}

		return ended;
	};

	/** Settles as `step` does unless the machine fails first. Then it rejects with the cause of that failure. */
	const whileAlive = async <T>(step: Promise<T>, Failure: new (diagnosis: Diagnosis) => Error): Promise<T> => {
		const outcome = await Promise.race([step.then(value => ({value}), failOnQemuError), ended]);
		if ('value' in outcome && failure === undefined) {
			return outcome.value;
		}

		throw new Failure(await ended);
	};

	const announced = once(guest, 'ready') as Promise<[number]>;
	const greeted = monitor.greet();
	greeted.then(async () => keepPinging(monitor, gone.signal)).catch(failOnQemuError);

	const sshPort = async (): Promise<number> => {
		const ports = await greeted;
		if (ports.gdb !== undefined) {
			options.onDebugger?.(ports.gdb);
		}

		const port = ports.ssh[(await announced)[0]];
		if (port === undefined) {
			throw new Error('QEMU did not report the port that it forwards.');
		}

		return port;
	};

	const openMailbox = async (): Promise<Mailbox> => {
		const isLoaded = options.snapshot === 'loaded';
		const open = async (): Promise<Mailbox> => Mailbox.open(stub, () => qemu.consoleInput.write('\n'), isLoaded);
		// QEMU refuses at its start if it cannot keep the guest's memory in a file.
		await whileAlive(greeted, options.snapshot === undefined ? BootError : SnapshotError);
		return isLoaded ? whileAlive(monitor.load().then(open), SnapshotError) : whileAlive(open(), BootError);
	};

	const save = async (): Promise<void> => {
		await stub.turnStopIntoPause();
		await monitor.save(qemu.pid);
	};

	const parallel = options.clock === 'real' || options.clock === 'kvm';
	const samples = (signal: AbortSignal): AsyncGenerator<Sample> =>
		sampleCpus({monitor, pid: qemu.pid, parallel}, signal);
	const booted = new AbortController();
	const abortBoot = (): void => fail({kind: 'other', summary: 'The boot was given up.'});
	options.abortBoot?.addEventListener('abort', abortBoot, {signal: booted.signal});
	const watchBoot = async (): Promise<void> => {
		const summary = await detectBootHang(samples(booted.signal), options, options.start.initramfs?.length ?? 0);
		if (summary !== undefined) {
			const cpus = await options.symbolizer.locate(await cpuActivity(monitor));
			// The kernel answers with a trace of its own, which needs no symbols from us.
			fail({kind: 'hang', summary, cpus}, log.length);
			await monitor.interrupt();
		}
	};

	if (options.clock === 'kvm' && !options.gdb) {
		void waitSeconds(10, booted.signal).then(() => fail({kind: 'hang', summary: kvmFailure}));
	} else if (!options.gdb) {
		watchBoot().catch(failOnQemuError);
	}

	return {
		pid: qemu.pid,
		console: log,
		ended,
		sshPort: async () => whileAlive(sshPort(), BootError).finally(() => booted.abort()),
		openMailbox: async () => openMailbox().finally(() => options.seed === undefined || booted.abort()),
		save: async () => whileAlive(save(), SnapshotError),
		debugged: options.gdb,
		samples,
		cpuActivity: async () => whileAlive(cpuActivity(monitor), GuestDied),
		async stop() {
			stopped = true;
			booted.abort();
			if (failure === undefined) {
				qemu.kill();
			}

			const diagnosis = await ended;
			return failure === undefined ? undefined : diagnosis;
		},
	};
};

/** Rejects when QEMU stops answering, even while no other request is pending. */
const keepPinging = async (monitor: Monitor, signal: AbortSignal): Promise<never> => {
	for (;;) {
		await waitSeconds(2, signal);
		await monitor.ping();
	}
};

const kvmFailure =
	'The guest did not come up in 10 s under KVM. ' +
	'/dev/kvm can open and still not work, as in many virtual machines. Try without --kvm.';

// A crash report comes line by line, and slowly on a busy host.
const waitForCrashReport = async (log: ConsoleLog): Promise<void> => {
	for (let waits = 0, before = -1; waits < 6 && log.length !== before; waits++) {
		before = log.length;
		await delay(500);
	}
};
