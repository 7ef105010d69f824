/** Recognizes the kernels that aufair cannot boot, so that an error can say what they are. */
import {elfMachineOf} from './elf.js';

const elfMachines: Record<number, string> = {
	2: 'SPARC',
	4: 'm68k',
	8: 'MIPS',
	15: 'PA-RISC',
	20: 'PowerPC',
	21: 'PowerPC',
	22: 's390',
	40: '32-bit ARM',
	42: 'SuperH',
	43: 'SPARC',
	50: 'Itanium',
	94: 'Xtensa',
	243: 'RISC-V',
	258: 'LoongArch',
	36_902: 'Alpha',
};

/** The machine types in the PE header of an image that is also an EFI program. */
const efiMachines: Record<number, string> = {
	0x1c2: '32-bit ARM',
	0x5032: 'RISC-V',
	0x5064: 'RISC-V',
	0x6264: 'LoongArch',
};

const magics: Array<[offset: number, bytes: string, name: string]> = [
	[0x24, '\u0018\u0028\u006F\u0001', '32-bit ARM'],
	[0x30, 'RISCV', 'RISC-V'],
	[0x38, 'RSC\u0005', 'RISC-V'],
	[0x1_0008, 'S390EP', 's390'],
];

/** Names the architecture of a kernel that aufair does not support, if the header reveals it. */
export const otherArchitectureOf = (bytes: Buffer): string | undefined =>
	magics.find(([at, magic]) => bytes.toString('latin1', at, at + magic.length) === magic)?.[2] ??
	elfMachines[elfMachineOf(bytes) ?? 0] ??
	efiMachines[efiMachineOf(bytes)];

/** An EFI zboot image needs EFI firmware to unpack itself, and the machine has none. */
export const isPackedForEfi = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 8) === 'MZ\0\0zimg';

const efiMachineOf = (bytes: Buffer): number => {
	const header =
		bytes.length >= 0x40 && bytes.toString('latin1', 0, 2) === 'MZ' ? bytes.readUInt32LE(0x3c) : Infinity;
	return header + 6 <= bytes.length ? bytes.readUInt16LE(header + 4) : 0;
};
