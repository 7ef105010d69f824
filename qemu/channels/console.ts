import {architectures} from '../architectures/index.js';

/** A note is something that a user should know, and no fault of the kernel. */
type Severity = 'fatal' | 'warning' | 'note';

export type ConsoleEvent = {type: 'ready'; card: number} | {type: Severity; cause: string};

/** Returns the event that a line of the serial console stands for, if any. */
export const classifyLine = (line: string): ConsoleEvent | undefined => {
	const ready = /guest: ready on card (\d)/.exec(line);
	if (ready) {
		return {type: 'ready', card: Number(ready[1])};
	}

	for (const [pattern, type, cause] of patterns) {
		const [whole, detail = ''] = pattern.exec(line) ?? [];
		if (whole !== undefined) {
			return {type, cause: cause.replace('$1', () => detail)};
		}
	}

	return undefined;
};

const moreMemory = 'Give it more with --memory.';

type Pattern = [line: RegExp, Severity, cause: string];

/** The first pattern that matches a line decides. In its cause, `$1` stands for the first group. */
const patterns: Pattern[] = [
	[/guest: error: (.+)/, 'fatal', 'The guest cannot start: $1.'],
	[/guest: lost: (.+)/, 'fatal', 'The guest cannot be reached: $1.'],
	[
		/guest: note: (timers .+)/,
		'note',
		'The guest has no high-resolution time: its $1. On a busy host, try --counted.',
	],
	[/Killed process \d+ \(dropbear\)/, 'fatal', `The guest ran out of memory, and lost its ssh server. ${moreMemory}`],
	[/Killed process \d+ \((.*?)\)/, 'note', `The guest ran out of memory, and killed $1. ${moreMemory}`],
	[
		/Initramfs unpacking failed|Kernel panic.*write error/,
		'fatal',
		`The guest has too little memory for its files. ${moreMemory}`,
	],
	[
		/Kernel panic.*(Out of|deadlocked on) memory/,
		'fatal',
		`The kernel panicked: it ran out of memory. ${moreMemory}`,
	],
	[
		/Kernel panic.*(Unable to mount root|No (working )?init found)/,
		'fatal',
		'The kernel did not start the initramfs. ' +
			'It needs CONFIG_BLK_DEV_INITRD and CONFIG_BINFMT_ELF, and enough memory.',
	],
	[/Kernel panic|^PANIC: /, 'fatal', 'The kernel panicked.'],
	[
		/Oops: int3:/,
		'fatal',
		'The kernel oopsed at a breakpoint. If its CPUs ran in parallel, QEMU may have missed a write to their code. ' +
			'Then use a newer QEMU, or a kernel without CONFIG_JUMP_LABEL and trace with options/record-cmd off.',
	],
	[/\bOops\b|kernel BUG at/, 'fatal', 'The kernel oopsed.'],
	...architectures.map(({console}): Pattern => [console.oops, 'fatal', 'The kernel oopsed.']),
	[/System halted|Power down/, 'fatal', 'The guest shut down.'],
	[/Restarting system/, 'fatal', 'The guest rebooted.'],
	[
		/detected (expedited )?stalls?|detected CPU \d+ stall|soft lockup|hard LOCKUP|blocked for more than/,
		'warning',
		'The kernel reported a stall.',
	],
	[/WARNING: |BUG: |\[ INFO: .* \]|list_(add|del) corruption/, 'warning', 'The kernel printed a warning.'],
];

/** Excerpts leave out the lines that every boot prints, and register dumps. The full console.log has them. */
const routine = [
	/^\w{3} +\d+ [\d:]+ (Not backgrounding|Child connection|Pubkey auth)|guest: ready on card/,
	/^(Linux version|Command line:|Code:)/,
	...architectures.map(({console}) => console.routine),
];

const isRoutine = (line: string): boolean => {
	const withoutPrefix = line.replace(/^\[.*?\] /, '');
	return routine.some(pattern => pattern.test(withoutPrefix));
};

const keptLines = 10_000;

/** Keeps the console's most recent lines. */
export class ConsoleLog {
	#lines: string[] = [];
	#dropped = 0;

	/** Returns the line's number. */
	add(line: string): number {
		if (this.#lines.length === 2 * keptLines) {
			this.#lines = this.#lines.slice(keptLines);
			this.#dropped += keptLines;
		}

		return this.#dropped + this.#lines.push(line.slice(0, 1000)) - 1;
	}

	/** The number of lines so far, including the dropped ones. */
	get length(): number {
		return this.#dropped + this.#lines.length;
	}

	/** Formats the lines around the one numbered `around`, or else the last ones, for an error message. */
	excerpt(around?: number): string {
		const start = around === undefined ? -20 : Math.max(0, around - this.#dropped - 5);
		const relevant = this.#lines.slice(start).filter(line => !isRoutine(line));
		// After an oops, the kernel repeats where it was.
		const lines = [...new Set(relevant)].slice(0, 60);
		return lines.length === 0
			? 'The console says nothing of note.'
			: ['The console says:', ...lines.map(line => `  | ${line}`)].join('\n');
	}

	toString(): string {
		return [...(this.#dropped > 0 ? [`(${this.#dropped} earlier lines dropped)`] : []), ...this.#lines, ''].join(
			'\n',
		);
	}
}
