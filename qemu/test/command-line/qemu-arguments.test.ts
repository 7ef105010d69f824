import test from 'ava';
import {architectures} from '../../architectures/index.js';
import {amd64} from '../../architectures/x86_64/index.js';
import {qemuCommand} from '../../command-line/qemu-arguments.js';

const config = {kernel: 'k', architecture: amd64, release: '6.12.1', memory: 256, clock: 'counted', append: ''};

test('a guest with a seed has no network, and takes no time from the host', t => {
	const command = qemuCommand({...config, cpus: 1, seed: 5});
	t.false(command.includes('-netdev'));
	t.regex(command.join(' '), /-icount shift=5,sleep=off .* -seed 5 -rtc base=2020-01-01T00:00:05,clock=vm/);
});

for (const architecture of architectures) {
	test(`${architecture.name}: the guest reaches no network, and every port is on loopback`, t => {
		const command = qemuCommand({...config, architecture, cpus: 4, gdb: true});
		const networks = command.filter(arg => arg.startsWith('user,'));
		t.is(networks.length, 2);
		t.true(networks.every(arg => arg.includes(',restrict=on,') && arg.includes('hostfwd=tcp:127.0.0.1:0-')));
		t.true(command.find(arg => arg.includes('id=gdb')).includes('host=127.0.0.1'));
	});
}

test('a 2.6 kernel keeps its ticks on where a lost one would spoil a measurement, unless the user objects', t => {
	const settings = changes =>
		qemuCommand({...config, release: '2.6.34', cpus: 4, ...changes})
			.join(' ')
			.match(/nohz=\w+/g);
	t.deepEqual(settings({}), ['nohz=off']);
	t.deepEqual(settings({append: 'nohz=on'}), ['nohz=off', 'nohz=on']);
	for (const changes of [{release: '6.12.1'}, {clock: 'real'}, {cpus: 1}, {append: 'maxcpus=1 '}]) {
		t.is(settings(changes), null);
	}
});
