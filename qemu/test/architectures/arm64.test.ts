import test from 'ava';
import {arm64} from '../../architectures/arm64/index.js';

const cpu = (counter, stack, state, level) =>
	String.raw`CPU#0\r\n PC=${counter} X00=0 X30=0  SP=${stack}\r\nPSTATE=${state} -ZC- EL${level}h  FPU disabled\r\n`;

test('a CPU is idle after the instruction that halts it, and offline after a call to the firmware', async t => {
	const code = new Map([
		[0x100n, 0x1234_5678_d503_207fn],
		[0x200n, 0xd400_0002n],
		[0x300n, 0xd503_201fn],
	]);
	const dump = [
		cpu('104', '8', '3c5', 1),
		cpu('204', '8', '3c5', 1),
		cpu('304', '8', '3c5', 1),
		cpu('104', '8', '0', 0),
		cpu('0', '0', '3c5', 1),
	];
	const states = await arm64.readCpus(dump.join(''), async (_cpu, address) => code.get(address));
	t.deepEqual(
		states.map(({mode, interrupts}) => `${mode} ${interrupts}`),
		['idle true', 'idle false', 'kernel false', 'user true', 'idle false'],
	);
});
