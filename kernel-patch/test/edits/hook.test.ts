import test from 'ava';
import {applyHook, revertHook} from '../../edits/hook.js';

const source =
	'int brew(int cups);\n\nint brew(int cups)\n{\n\tboil();\n\tpour();\n}\n\nint rinse(void)\n{\n\tpour();\n}\n';

for (const [hook, expected] of [
	[{within: 'int brew(', find: 'pour();', above: '\tsteep();'}, '\tboil();\n\tsteep();\n\tpour();\n'],
	[{within: 'int rinse(', find: 'pour', below: '\tdry();'}, '{\n\tpour();\n\tdry();\n}'],
	[{find: 'boil()', replace: 'boil() || wait()'}, '\tboil() || wait();\n'],
	[{find: 'boil', below: '\tboil_again();'}, '\tboil();\n\tboil_again();\n'],
]) {
	test(`applies and reverts ${JSON.stringify(hook)}`, t => {
		const patched = applyHook('tea.c', source, hook);
		t.true(patched.includes(expected));
		t.is(revertHook('tea.c', patched, hook), source);
	});
}

test('a missing place names the file and the pattern', t => {
	t.throws(() => applyHook('tea.c', source, {within: 'int rinse(', find: 'boil', below: ''}), {
		message: /^tea\.c: cannot find "boil" in "int rinse\("/,
	});
	t.throws(() => applyHook('tea.c', source, {within: 'int stir(', find: 'boil', below: ''}), {
		message: /^tea\.c: cannot find the definition "int stir\("/,
	});
});

test('an ambiguous place names its lines', t => {
	t.throws(() => applyHook('tea.c', source, {find: 'pour', below: ''}), {
		message: /^tea\.c: "pour" is ambiguous.*lines 6, 11/,
	});
});

test('lines that were edited are not reverted', t => {
	const hook = {find: 'boil', below: '\tsteep();'};
	t.throws(() => revertHook('tea.c', applyHook('tea.c', source, hook).replace('steep()', 'steep(3)'), hook), {
		message: /^tea\.c: .* were edited/,
	});
});
