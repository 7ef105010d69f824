import {mode} from 'simple-statistics';
import type {CpuLocation} from '../../../qemu/diagnosis.js';
import type {Symbolizer} from '../../../qemu/machine/index.js';
import type {CpuActivity} from '../../../qemu/sampling/cpu-activity.js';
import {linesAt, Symbols, symbolsIn, vmlinuxOf} from './symbols.js';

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

	const names = cpu.addresses.map(address => symbols.nameOf(address));
	const address = cpu.addresses[mode(names.map(name => names.indexOf(name)))] ?? 0n;
	const name = symbols.nameOf(address);
	const [line] = vmlinux ? await linesAt(vmlinux, [address]) : [];
	const callers = [...new Set(cpu.stack.flatMap(word => symbols.nameOf(word) ?? []))].filter(each => each !== name);
	return {...state, address, function: name, line, callers};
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
	const lines = await linesAt(vmlinux, frames);
	return text.replaceAll(frame, found => [found, lines.shift() ?? []].flat().join(' at '));
};
