import {printableLine} from '../printable.js';

const eraseToEnd = '\u001B[K';
const wrapOff = '\u001B[?7l';
const wrapOn = '\u001B[?7h';

const frames = [...'⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏'];

/**
 * The line of a terminal that shows progress. The terminal itself cuts it at its edge, and the cursor never moves up.
 * So whatever the text and the width, no other line can be erased.
 */
export class StatusLine {
	#isDrawn = false;
	#frame = 0;

	constructor(private readonly terminal: NodeJS.WriteStream) {}

	draw(text: string): void {
		// A row of spaces reaches a new line only if another program has left text on this one.
		const ownLine = this.#isDrawn ? '' : ' '.repeat(this.terminal.columns);
		const spinner = frames[this.#frame++ % frames.length];
		// The cursor rests at the line's start, where the echo of Ctrl-C cannot push it to the next.
		this.terminal.write(`${ownLine}\r${wrapOff}${spinner} ${printableLine(text)}${eraseToEnd}${wrapOn}\r`);
		this.#isDrawn = true;
	}

	erase(): void {
		if (this.#isDrawn) {
			this.terminal.write(`\r${eraseToEnd}`);
		}

		this.forget();
	}

	/** Gives up the line without writing to the terminal. */
	forget(): void {
		this.#isDrawn = false;
	}
}
