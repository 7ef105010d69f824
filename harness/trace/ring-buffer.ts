/** One entry of the kernel's trace buffer: its time in nanoseconds, and its fields as the tracepoint stored them. */
export type Entry = {time: number; data: Buffer};

/** The sizes in bytes of a page's header and of the whole page. Both depend on the architecture. */
export type PageLayout = {header: number; size: number};

const kinds = {long: 0, padding: 29, timeExtend: 30, timeStamp: 31} as const;

/** Reads the page layout from a text that includes the kernel's `events/header_page`. */
export const pageLayoutIn = (text: string): PageLayout => {
	const [, offset, size] = /field: char data;\s*offset:(\d+);\s*size:(\d+);/.exec(text) ?? [];
	if (offset === undefined) {
		throw new Error("The guest's kernel does not say how the pages of its trace buffer are laid out.");
	}

	return {header: Number(offset), size: Number(offset) + Number(size)};
};

/**
 * Decodes what `trace_pipe_raw` gives. The layout is the same on all kernel lines:
 * a page has a time and a length, and each entry 5 bits of kind or length and 27 bits of time since the last.
 */
export function* decodePages(pages: Buffer, {header, size}: PageLayout): Generator<Entry> {
	for (let start = 0; start + size <= pages.length; start += size) {
		yield* decodePage(pages.subarray(start, start + size), header);
	}
}

function* decodePage(page: Buffer, header: number): Generator<Entry> {
	let time = Number(page.readBigUInt64LE(0));
	// The top bits of the length are flags.
	const end = header + (page.readUInt32LE(8) & 0xf_ffff);
	for (let at = header; at < end;) {
		const word = page.readUInt32LE(at);
		const [kind, delta] = [word & 31, word >>> 5];
		if (kind === kinds.padding && delta === 0) {
			return;
		}

		const second = page.readUInt32LE(at + 4);
		if (kind === kinds.timeExtend || kind === kinds.timeStamp) {
			time = (kind === kinds.timeExtend ? time : 0) + second * 2 ** 27 + delta;
			at += 8;
			continue;
		}

		const next = at + 4 + (kind === kinds.long || kind === kinds.padding ? second : kind * 4);
		time += delta;
		if (kind !== kinds.padding) {
			yield {time, data: page.subarray(at + (kind === kinds.long ? 8 : 4), next)};
		}

		at = next;
	}
}
