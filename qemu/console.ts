export type ConsoleEvent = {type: 'ready'; card: number} | {type: 'fatal' | 'warning'; cause: string};

/** What one line of the serial console means, if anything. */
export const classify = (line: string): ConsoleEvent | undefined => {
	const ready = /guest: ready on card (\d)/.exec(line);
	if (ready) {
		return {type: 'ready', card: Number(ready[1])};
	}

	const failure = /guest: error: (.+)/.exec(line);
	if (failure) {
		return {type: 'fatal', cause: `The guest cannot start: ${failure[1]}.`};
	}

	const [, type, cause] = signs.find(([pattern]) => pattern.test(line)) ?? [];
	return type === undefined || cause === undefined ? undefined : {type, cause};
};

const signs: Array<[RegExp, 'fatal' | 'warning', string]> = [
	[
		/Kernel panic.*(Unable to mount root|No (working )?init found)/,
		'fatal',
		'The kernel did not start the initramfs. ' +
			'It needs CONFIG_BLK_DEV_INITRD and CONFIG_BINFMT_ELF, and enough memory.',
	],
	[/Kernel panic|^PANIC: /, 'fatal', 'The kernel panicked.'],
	[/\bOops\b|kernel BUG at|BUG: (unable to handle|kernel NULL)/, 'fatal', 'The kernel oopsed.'],
	[/(general protection fault|invalid opcode|divide error).*\[#\d+\]/, 'fatal', 'The kernel oopsed.'],
	[/System halted|Power down/, 'fatal', 'The guest shut down.'],
	[/Restarting system/, 'fatal', 'The guest rebooted.'],
	[
		/detected (expedited )?stalls?|detected CPU \d+ stall|soft lockup|hard LOCKUP|blocked for more than/,
		'warning',
		'The kernel reported a stall.',
	],
	[/WARNING: |BUG: |\[ INFO: .* \]|list_(add|del) corruption/, 'warning', 'The kernel printed a warning.'],
];

const keptLines = 10_000;

/** The console's most recent lines. */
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

	/** The lines around a given one, or else the last ones. */
	excerpt(around?: number): string {
		const start = around === undefined ? -20 : Math.max(0, around - this.#dropped - 5);
		const lines = this.#lines.slice(start).slice(0, 60);
		return lines.length === 0
			? 'The console is empty.'
			: ['The console says:', ...lines.map(line => `  | ${line}`)].join('\n');
	}

	toString(): string {
		return [...(this.#dropped > 0 ? [`(${this.#dropped} earlier lines dropped)`] : []), ...this.#lines, ''].join(
			'\n',
		);
	}
}
