import type {Architecture, CpuState} from '../architecture.js';

const registers = /PC=(\w+).*?SP=(\w+).*?PSTATE=(\w+) \S+ (?:\w+ +)?EL(\d)/gs;
const interruptMask = 0x80;

/** A CPU halts after these two instructions, `wfi` and `hvc #0`. */
const waitForInterrupt = 0xd503_207fn;
const callFirmware = 0xd400_0002n;

/** QEMU does not say whether a CPU is halted, but the instruction before its program counter does. */
export const readCpus: Architecture['readCpus'] = async (dump, wordAt) =>
	Promise.all(
		[...dump.matchAll(registers)].map(async ([, counter, pointer, state, level], cpu): Promise<CpuState> => {
			const pointers = {address: BigInt(`0x${counter}`), stack: BigInt(`0x${pointer}`)};
			const interrupts = (Number(`0x${state}`) & interruptMask) === 0;
			if (level === '0') {
				return {...pointers, mode: 'user', interrupts};
			}

			// A CPU that was never started has no stack.
			const last = pointers.stack === 0n ? callFirmware : await wordAt(cpu, pointers.address - 4n);
			const instruction = BigInt.asUintN(32, last ?? 0n);
			return instruction === waitForInterrupt || instruction === callFirmware
				? {...pointers, mode: 'idle', interrupts: instruction === waitForInterrupt}
				: {...pointers, mode: 'kernel', interrupts};
		}),
	);
