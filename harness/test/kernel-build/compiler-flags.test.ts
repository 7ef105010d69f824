import test from 'ava';
import {execa} from 'execa';
import {compileFlags, debugFlags} from '../../kernel-build/compiler-flags.js';

const flagsWith = async (...variables) => {
	const args = ['-sf', '-', compileFlags, 'CONFIG_CC_IS_GCC=y', 'obj=mm', ...variables];
	return (await execa('make', args, {input: 'all aufair.o:;@echo $(CFLAGS_KERNEL)', env: {MAKEFLAGS: ''}})).stdout;
};

test('gcc gets the fast flags outside the scheduler', async t => {
	t.regex(await flagsWith(), /^-ftrack-macro-expansion=0 /);
	t.regex(await flagsWith('obj=net/sched', 'KBUILD_CFLAGS=-Werror=date-time'), /^-ftrack-macro-expansion=0 /);
});

for (const variable of [
	'obj=kernel/sched',
	'CONFIG_CC_IS_GCC=',
	'KBUILD_CPPFLAGS=-Werror',
	'KBUILD_CFLAGS=-O2 -Werror',
	'ccflags-y=-Werror',
	'KBUILD_EXTRA_WARN=1',
	'CFLAGS_KERNEL=',
]) {
	test(`with ${variable}, gcc gets no fast flags`, async t => {
		t.is(await flagsWith(variable), '');
	});
}

test("only the class's files get line numbers, or the flags for debugging", async t => {
	t.is(await flagsWith('obj=kernel/sched', 'aufair.o'), '-g1');
	t.is(await flagsWith('obj=kernel/sched', 'CONFIG_DEBUG_INFO=y', debugFlags, 'aufair.o'), '-Og -U__OPTIMIZE__');
	t.is(await flagsWith('obj=kernel/sched', debugFlags), '');
});
