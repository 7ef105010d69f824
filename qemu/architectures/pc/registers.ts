import type {CpuState} from '../architecture.js';

const interruptFlag = 0x200;

const registers = /[RE]SP=(\w+).*?[RE]IP=(\w+) [RE]FL=(\w+) .*?CPL=(\d) .*?HLT=(\d)/gs;

export const readCpus = async (dump: string): Promise<CpuState[]> =>
	[...dump.matchAll(registers)].map(([, stack, address, flags, ring, halted]) => {
		const running = ring === '3' ? 'user' : 'kernel';
		return {
			mode: halted === '1' ? 'idle' : running,
			address: BigInt(`0x${address}`),
			stack: BigInt(`0x${stack}`),
			interrupts: (Number(`0x${flags}`) & interruptFlag) !== 0,
		};
	});
