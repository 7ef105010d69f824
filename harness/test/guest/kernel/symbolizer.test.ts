import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {describeDiagnosis} from '../../../../qemu/diagnosis.js';
import {inventedImage} from '../../../../qemu/test/helpers/image.js';
import {symbolizerFor} from '../../../guest/kernel/symbolizer.js';
import {symbolsIn} from '../../../guest/kernel/symbols.js';
import {causeOfCrash} from '../../../runner/crash-causes.js';
import {scratch, writeFiles} from '../../helpers/files.js';

const imageBeside = async (t, version) => {
	const source = `char version[] = "${version}";\nint main(void)\n{\n\treturn 0;\n}\n`;
	const cwd = writeFiles(scratch(t), {bzImage: inventedImage(), 'kernel/tea.c': source});
	await execa('gcc', ['-g', '-o', 'vmlinux', 'kernel/tea.c'], {cwd});
	return path.join(cwd, 'bzImage');
};

test('a trace gets files and lines from the vmlinux of its own build, and from no other', async t => {
	const trace = 'RIP: 0010:main+0x0/0xb\n ? absent+0x1/0x2';
	const own = symbolizerFor(await imageBeside(t, '#1 SMP Monday'));
	t.is(await own.annotate(trace), 'RIP: 0010:main+0x0/0xb at kernel/tea.c:3\n ? absent+0x1/0x2');
	t.is(await symbolizerFor(await imageBeside(t, '#2 SMP Friday')).annotate(trace), trace);
});

test("without a vmlinux, the kernel's own symbols name where a CPU is", async t => {
	const image = path.join(writeFiles(scratch(t), {bzImage: inventedImage()}), 'bzImage');
	const symbolizer = symbolizerFor(image, async () => '1000 T brew\n2000 t pour\n3000 T rinse\n');
	const stuck = {mode: 'kernel', interrupts: false, addresses: [0x2004n, 0x3000n, 0x2008n], stack: [7n, 0x1010n]};
	t.is(
		describeDiagnosis({summary: '', cpus: await symbolizer.locate([{mode: 'user'}, stuck])}),
		'CPU 0 runs user code.\nCPU 1 is in pour(), with interrupts off, probably called from brew.',
	);
});

test("a crash or a hang in a helper names the student's inlined function and its line", async t => {
	const cwd = writeFiles(scratch(t), {
		bzImage: inventedImage(),
		'include/list.h': 'static inline void unlink(volatile int *node) { *node = 0; }\n',
		'kernel/aufair.c': [
			'#include "../include/list.h"',
			'char version[] = "#1 SMP Monday";',
			'static void aufair_del(int *node) { unlink(node); }',
			'void dequeue(int *node) { aufair_del(node); }',
		].join('\n'),
		'lib/main.c': 'int main(void) { return 0; }\n',
	});
	await execa('gcc', ['-g1', '-O2', '-fcf-protection=none', '-o', 'vmlinux', 'kernel/aufair.c', 'lib/main.c'], {cwd});
	const symbolizer = symbolizerFor(path.join(cwd, 'bzImage'));
	const console = await symbolizer.annotate('RIP: 0010:dequeue+0x0/0x7');
	t.is(causeOfCrash({kind: 'fatal', console}, 'T1').text, 'The kernel crashes in aufair_del() at kernel/aufair.c:3.');

	const symbols = await symbolsIn(path.join(cwd, 'vmlinux'));
	const [own, helper] = ['dequeue', 'main'].map(name => symbols.addressOf(name));
	for (const sample of [
		{addresses: [helper, own, helper], stack: []},
		{addresses: [helper], stack: [own + 1n]},
	]) {
		const cpus = await symbolizer.locate([{mode: 'kernel', ...sample}]);
		t.regex(causeOfCrash({kind: 'hang', cpus}, 'T1').text, /hangs in aufair_del\(\) at kernel\/aufair\.c:3\./);
	}
});
