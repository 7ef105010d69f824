import {mode} from 'simple-statistics';
import type {CpuLocation} from '../../../qemu/diagnosis.js';
import type {Symbolizer} from '../../../qemu/machine/index.js';
import type {CpuActivity} from '../../../qemu/sampling/cpu-activity.js';
import {placesAt, Symbols, symbolsIn, vmlinuxOf, type Place} from './symbols.js';

/** If the image has no matching vmlinux, the symbols come from `readKallsyms`. */
export const symbolizerFor = (image: string, readKallsyms = async (): Promise<string> => ''): Symbolizer => ({
	async locate(cpus) {
		const inKernel = cpus.some(cpu => cpu.mode === 'kernel');
		const vmlinux = inKernel ? await vmlinuxOf(image) : undefined;
		const symbols = vmlinux ? await symbolsIn(vmlinux) : new Symbols(inKernel ? await readKallsyms() : '');
		return Promise.all(cpus.map(async cpu => locateCpu(cpu, symbols, vmlinux)));
	},
	async annotate(text) {
		// The trace matters more than its source lines, so a failure to find those leaves it as it is.
		const vmlinux = text.match(frame) ? await vmlinuxOf(image).catch(() => undefined) : undefined;
		return vmlinux === undefined ? text : withSourceLines(text, vmlinux).catch(() => text);
	},
});

const locateCpu = async (cpu: CpuActivity, symbols: Symbols, vmlinux: string | undefined): Promise<CpuLocation> => {
	const state = {mode: cpu.mode, interrupts: cpu.interrupts};
	if (cpu.mode !== 'kernel') {
		return state;
	}

	// A loop of the class spends most of its time in the helpers that it calls, so its own place goes before theirs.
	const inText = [...cpu.addresses, ...cpu.stack.map(word => word - 1n)].filter(each => symbols.nameOf(each));
	const found = vmlinux ? await placesAt(vmlinux, inText) : [];
	const places = new Map(inText.map((address, index) => [address, found[index]]));
	const nameAt = (address: bigint): string | undefined => places.get(address)?.name ?? symbols.nameOf(address);
	const isOwn = (address: bigint): boolean => /aufair[^/]*$/.test(places.get(address)?.line ?? '');
	const own = cpu.addresses.filter(address => isOwn(address));
	const sampled = own.length > 0 ? own : cpu.addresses;
	const names = sampled.map(address => nameAt(address));
	const address = sampled[mode(names.map(name => names.indexOf(name)))] ?? 0n;
	const name = nameAt(address);
	const returns = cpu.stack.map(word => word - 1n).filter(each => ![undefined, name].includes(nameAt(each)));
	const [first] = returns;
	return {
		...state,
		address,
		function: name,
		line: places.get(address)?.line,
		callers: [...new Set(returns.flatMap(each => nameAt(each) ?? []))],
		callerLine: own.length === 0 && first !== undefined && isOwn(first) ? places.get(first)?.line : undefined,
	};
};

const frame = /([\w.]+)\+(0x[\da-f]+)\/0x[\da-f]+/g;

const withSourceLines = async (text: string, vmlinux: string): Promise<string> => {
	const symbols = await symbolsIn(vmlinux);
	const frames = [...text.matchAll(frame)].map(({1: name = '', 2: offset = '0', index}) => {
		// All but the faulting address are return addresses, which lie just after their calls.
		const isExact = /IP\b|\bpc :/.test(text.slice(text.lastIndexOf('\n', index) + 1, index));
		const start = symbols.addressOf(name);
		return start === undefined ? 0n : start + BigInt(offset) - (isExact ? 0n : 1n);
	});
	const places = await placesAt(vmlinux, frames);
	return text.replaceAll(frame, (found, name: string) => found + describePlace(places.shift(), name));
};

/** A frame has the name of the function that the place was inlined into. */
const describePlace = (place: Place | undefined, outer: string): string => {
	const inlined = place?.name === outer.split('.')[0] ? '' : ` in ${place?.name}()`;
	return place === undefined ? '' : ` at ${place.line}${inlined}`;
};
