import test from 'ava';
import {classifyLine, ConsoleLog} from '../../channels/console.js';

for (const [line, type, cause] of [
	['Kernel panic - not syncing: Attempted to kill init! exitcode=0x00000100', 'fatal', /panicked/],
	[
		'Kernel panic - not syncing: VFS: Unable to mount root fs on unknown-block(0,0)',
		'fatal',
		/CONFIG_BLK_DEV_INITRD/,
	],
	['[    3.100000] BUG: kernel NULL pointer dereference, address: 0000000000000008', 'fatal', /oopsed/],
	['BUG: unable to handle kernel NULL pointer dereference at (null)', 'fatal', /oopsed/],
	['Oops: int3: 0000 [#1] SMP', 'fatal', /without CONFIG_JUMP_LABEL/],
	['general protection fault: 0000 [#1] SMP', 'fatal', /oopsed/],
	['Out of memory: Killed process 28 (dropbear) total-vm:4532kB', 'fatal', /out of memory.*--memory/],
	['Killed process 40 (tail) vsz:90000kB', 'note', /killed tail\..*--memory/],
	['guest: note: timers go in steps of 1000 us', 'note', /no high-resolution time/],
	['reboot: System halted', 'fatal', /shut down/],
	['guest: error: the ssh server did not start', 'fatal', /ssh server did not start/],
	['WARNING: CPU: 1 PID: 70 at kernel/sched/aufair.c:10 aufair_pick+0x1/0x2', 'warning', /warning/],
	['WARNING: at kernel/sched_aufair.c:10 aufair_pick+0x1/0x2()', 'warning', /warning/],
	['[ INFO: possible recursive locking detected ]', 'warning', /warning/],
	['BUG: sleeping function called from invalid context at mm/x.c:1', 'warning', /warning/],
	['rcu: INFO: rcu_sched self-detected stall on CPU', 'warning', /stall/],
	['watchdog: BUG: soft lockup - CPU#0 stuck for 22s! [turns:60]', 'warning', /stall/],
	['INFO: task turns:60 blocked for more than 120 seconds.', 'warning', /stall/],
]) {
	test(line, t => {
		t.is(classifyLine(line).type, type);
		t.regex(classifyLine(line).cause, cause);
	});
}

test('ordinary lines mean nothing', t => {
	for (const line of [
		'',
		'sched: RT throttling activated',
		'traps: a[9] general protection fault ip:4 sp:7 error:0',
		'smpboot: CPU 1 is now offline',
	]) {
		t.is(classifyLine(line), undefined);
	}
});

test('the ready line names the card', t => {
	t.deepEqual(classifyLine('guest: ready on card 1'), {type: 'ready', card: 1});
});

test('the log keeps recent lines, and finds one by its number', t => {
	const log = new ConsoleLog();
	const numbers = Array.from({length: 45_000}, (_, index) => log.add(`line ${index}`));
	t.regex(log.excerpt(numbers[44_000]), /^The console says:\n {2}\| line 43995\n/);
	t.regex(log.excerpt(), /line 44999$/);
	t.regex(log.toString(), /^\(30000 earlier lines dropped\)\nline 30000\n/);
});
