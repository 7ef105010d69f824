/** One entry of the kernel's trace buffer: its time in nanoseconds, and its fields as the tracepoint stored them. */
export type Entry = {time: number; data: Buffer};

const pageSize = 4096;
const pageHeader = 16;
const kinds = {long: 0, padding: 29, timeExtend: 30, timeStamp: 31} as const;

/**
 * Decodes what `trace_pipe_raw` gives on x86-64. The layout is the same on both kernel lines:
 * a page has a time and a length, and each entry 5 bits of kind or length and 27 bits of time since the last.
 */
export function* decodePages(pages: Buffer): Generator<Entry> {
	for (let start = 0; start + pageSize <= pages.length; start += pageSize) {
		yield* decodePage(pages.subarray(start, start + pageSize));
	}
}

function* decodePage(page: Buffer): Generator<Entry> {
	let time = Number(page.readBigUInt64LE(0));
	// The top bits of the length are flags.
	const end = pageHeader + (page.readUInt32LE(8) & 0xf_ffff);
	for (let at = pageHeader; at < end;) {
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
