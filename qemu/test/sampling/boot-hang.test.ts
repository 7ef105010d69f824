import test from 'ava';
import {amd64} from '../../architectures/x86_64/index.js';
import {detectBootHang} from '../../sampling/boot-hang.js';

const hangAfter = (seconds, stateAt) => {
	const samples = Array.from({length: 4 * seconds}, (_, index) => stateAt(BigInt(index)));
	const config = {architecture: amd64, clock: 'counted', cpus: 2, fast: false, memory: 512};
	return detectBootHang(
		samples.map(cpu => ({cpus: [cpu], idle: cpu.mode === 'idle', seconds: 0.25})),
		config,
		1e7,
	);
};

const text = 0xffffffff81000000n;

test('a boot that stays in one place hangs, and one that idles has not come up', async t => {
	t.regex(await hangAfter(15, index => ({mode: 'kernel', address: text + index})), /hangs during its boot/);
	t.regex(await hangAfter(18, () => ({mode: 'idle'})), /no serial console/);
});

test('a slow boot that moves on, or is still unpacking the kernel, is left alone', async t => {
	t.is(await hangAfter(100, index => ({mode: 'kernel', address: text + 4096n * index})), undefined);
	t.is(await hangAfter(100, () => ({mode: 'kernel', address: 0x1000000n})), undefined);
});
