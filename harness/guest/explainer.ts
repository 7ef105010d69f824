import {mode} from 'simple-statistics';
import type {Explainer} from '../../qemu/machine.js';
import type {Whereabouts} from '../../qemu/whereabouts.js';
import {linesAt, Symbols, symbolsIn, vmlinuxOf} from './symbols.js';

/** `otherwise` gives the kernel's own symbols, for an image without its vmlinux. */
export const explainerFor = (image: string, otherwise = async (): Promise<string> => ''): Explainer => ({
	async describe(cpus) {
		const inKernel = cpus.some(cpu => cpu.mode === 'kernel');
		const vmlinux = inKernel ? await vmlinuxOf(image) : undefined;
		const symbols = vmlinux ? await symbolsIn(vmlinux) : new Symbols(inKernel ? await otherwise() : '');
		const sentences = await Promise.all(cpus.map(async cpu => describeCpu(cpu, symbols, vmlinux)));
		return sentences.map((sentence, cpu) => `CPU ${cpu} ${sentence}.`).join('\n');
	},
	async annotate(text) {
		const vmlinux = text.match(frame) ? await vmlinuxOf(image).catch(() => undefined) : undefined;
		return vmlinux === undefined ? text : withSourceLines(text, vmlinux);
	},
});

const describeCpu = async (cpu: Whereabouts, symbols: Symbols, vmlinux: string | undefined): Promise<string> => {
	if (cpu.mode !== 'kernel') {
		const stopped = cpu.interrupts ? 'is idle' : 'is halted or offline';
		return cpu.mode === 'user' ? 'runs user code' : stopped;
	}

	const names = cpu.addresses.map(address => symbols.nameOf(address));
	const address = cpu.addresses[mode(names.map(name => names.indexOf(name)))] ?? 0n;
	const name = symbols.nameOf(address);
	const [line] = vmlinux ? await linesAt(vmlinux, [address]) : [];
	const place = name === undefined ? `the kernel at 0x${address.toString(16)}` : `${name}()`;
	const callers = [...new Set(cpu.stack.flatMap(word => symbols.nameOf(word) ?? []))].filter(each => each !== name);
	return [
		`is in ${place}${line ? ` at ${line}` : ''}`,
		...(cpu.interrupts ? [] : ['with interrupts off']),
		...(callers.length > 0 ? [`probably called from ${callers.slice(0, 4).join(' < ')}`] : []),
	].join(', ');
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
