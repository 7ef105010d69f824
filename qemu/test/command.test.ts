import test from 'ava';
import {qemuCommand} from '../command.js';

test('the guest reaches no network, and every port is on loopback', t => {
	const command = qemuCommand({
		kernel: 'k',
		release: '6.12.1',
		cpus: 4,
		memory: 256,
		clock: 'counted',
		append: '',
		gdb: true,
	});
	const networks = command.filter(word => word.startsWith('user,'));
	t.is(networks.length, 2);
	t.true(networks.every(word => word.includes(',restrict=on,') && word.includes('hostfwd=tcp:127.0.0.1:0-')));
	t.true(command.find(word => word.includes('id=gdb')).includes('host=127.0.0.1'));
});
