import test from 'ava';
import {printed} from '../helpers/cli.js';
import {marked} from '../helpers/tagged-qemu.js';

const oomKillSshServer = [
	'for pid in $(pidof dropbear); do',
	'echo 1000 > /proc/$pid/oom_score_adj',
	'done',
	'tail /dev/zero',
].join('\n');

for (const [what, append, args, status, message] of [
	['a panic at boot', 'rdinit=/bin/false', ['--', 'true'], 3, /kernel panicked[^]*\| Kernel panic .*kill init/],
	[
		'no network driver',
		'initcall_blacklist=virtio_net_driver_init',
		['--', 'true'],
		3,
		/no network driver.*CONFIG_VIRTIO_NET[^]*console says/,
	],
	[
		'no initramfs support',
		'initcall_blacklist=populate_rootfs',
		['--', 'true'],
		3,
		/CONFIG_BLK_DEV_INITRD[^]*\| Kernel panic/,
	],
	[
		'a panic in mid-command',
		'sysctl.vm.panic_on_oom=2',
		['--memory', '96', '--', 'tail', '/dev/zero'],
		255,
		/kernel panicked[^]*\| Kernel panic .*Out of memory/,
	],
	['the OOM killer at the ssh server', '', ['--', 'sh', '-c', oomKillSshServer], 255, /ran out of memory.*--memory/],
	[
		'a network that is taken down',
		'',
		['--', 'sh', '-c', 'ifconfig eth0 down; exit 3'],
		255,
		/ended with status 3, and left the network down/,
	],
	['a stopped ssh server', '', ['--', 'sh', '-c', 'killall -STOP dropbear'], 255, /idle, and does not answer/],
	['a reboot', '', ['--', 'reboot', '-f'], 255, /guest rebooted[^]*console says/],
	['a power-off', '', ['--', 'poweroff', '-f'], 255, /guest shut down[^]*console says/],
	[
		'a time-out',
		'',
		['--timeout', '0.5', '--', 'sleep', '1000'],
		124,
		/did not end within 0\.5 s\.\nCPU 0 .*\nThe guest's tasks:/,
	],
]) {
	test.serial(`${what} exits ${status} with its cause`, async t => {
		const {child, qemus} = marked('run', args, append);
		const {exitCode, stderr} = await child;
		t.regex(stderr, message);
		t.is(exitCode, status);
		t.deepEqual(qemus(), []);
	});
}

test.serial('a killed QEMU exits 255 with its cause', async t => {
	const {child, qemus} = marked('run', ['--', 'sh', '-c', 'echo up; sleep 1000']);
	await printed(child, /up/);
	process.kill(qemus()[0], 'SIGKILL');
	const {exitCode, stderr} = await child;
	t.is(exitCode, 255);
	t.regex(stderr, /QEMU was killed by SIGKILL[^]*console says/);
});
