import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {packagePath} from '../../../host/paths.js';
import {scratch} from '../../helpers/files.js';

/** Maps each C file of a folder to the other files whose symbols it uses. */
const callsIn = async (t, folder) => {
	const cwd = scratch(t);
	const names = fs.readdirSync(packagePath(folder)).filter(name => name.endsWith('.c'));
	const flags = ['-DMAILBOX_ADDRESS=0', `-I${packagePath('qemu/architectures/x86_64')}`];
	await execa('musl-gcc', ['-c', ...flags, ...names.map(name => packagePath(folder, name))], {cwd});
	const {stdout} = await execa('nm', ['-Ag', ...fs.readdirSync(cwd)], {cwd});
	const symbols = [...stdout.matchAll(/^(\S+):\S* +(\w) (\w+)$/gm)].map(([, file, kind, name]) => ({
		file: `${path.parse(file).name}.c`,
		isUsed: kind === 'U',
		name,
	}));
	const definedIn = new Map(symbols.filter(({isUsed}) => !isUsed).map(({name, file}) => [name, file]));
	const usedBy = file => symbols.filter(each => each.isUsed && each.file === file);
	return new Map(names.map(file => [file, usedBy(file).flatMap(({name}) => definedIn.get(name) ?? [])]));
};

test('each file of the guest library calls only those that lib.h lists above it', async t => {
	const order = fs.readFileSync(packagePath('userspace-tests/lib/lib.h'), 'utf8').match(/(?<=^\/\* )[\w-]+\.c/gm);
	const calls = await callsIn(t, 'userspace-tests/lib');
	t.deepEqual(order.toSorted(), [...calls.keys()].sort());
	for (const [file, callees] of calls) {
		t.deepEqual(
			callees.filter(callee => order.indexOf(callee) > order.indexOf(file)),
			[],
			file,
		);
	}
});

test("the files of the guest's init call each other one way", async t => {
	const calls = await callsIn(t, 'qemu/init');
	const visit = (file, callers) => {
		t.false(callers.includes(file), [...callers, file].join(' calls '));
		calls.get(file).forEach(callee => visit(callee, [...callers, file]));
	};

	t.true(calls.get('init.c').length > 0);
	visit('init.c', []);
});
