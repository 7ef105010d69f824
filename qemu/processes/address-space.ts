import fs from 'node:fs';

/** The limit of `ulimit -v` in KiB, if there is one. */
const addressSpaceLimit = (): number | undefined => {
	const [, bytes] = /^Max address space +(\d+)/m.exec(fs.readFileSync('/proc/self/limits', 'utf8')) ?? [];
	return bytes === undefined ? undefined : Number(bytes) / 1024;
};

/** Returns what to say of a program that may have failed for that limit. It is empty if there is none. */
export const addressSpaceAdvice = (): string => {
	const limit = addressSpaceLimit();
	const cure = 'Run ulimit -v unlimited, or ask the administrator to allow that.';
	return limit === undefined ? '' : `This shell limits each program's memory, with ulimit -v ${limit}. ${cure}`;
};

/** Without this option, Node.js reserves 10 GiB of addresses for each WebAssembly module, such as ssh2's cipher. */
export const smallWasmOption = '--disable-wasm-trap-handler';

/** Node.js and its modules fit into this many KiB without that option. */
const ampleLimit = 64 * 2 ** 20;

export const needsSmallWasm = (): boolean =>
	(addressSpaceLimit() ?? Infinity) < ampleLimit &&
	![...process.execArgv, process.env.NODE_OPTIONS].some(options => options?.includes(smallWasmOption));
