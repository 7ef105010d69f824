import test from 'ava';
import {decodeSwitches} from '../../trace/sched-switch.js';

test("sched_switch gives each task's runs, and leaves out the idle task", t => {
	const names = ['prev_comm', 'prev_pid', 'next_comm', 'next_pid'];
	const fields = names.map((name, index) => `\tfield:int ${name};\toffset:${4 + 4 * index};\tsize:4;\n`);
	const letter = pid => 'iab'.charCodeAt(pid);
	const words = [
		[0, 1],
		[1, 2],
		[2, 0],
		[0, 1],
	].flatMap(([from, to]) => [5 | (10 << 5), 7, letter(from), from, letter(to), to]);
	const page = Buffer.concat([Buffer.from(Int32Array.from([100, 0, 4 * words.length, 0, ...words]).buffer)], 4096);
	const formats = `\tfield: char data;\toffset:16;\tsize:4080;\nname: sched_switch\nID: 7\n${fields.join('')}`;
	t.deepEqual(decodeSwitches(formats, [Buffer.alloc(0), page]), [
		{cpu: 1, pid: 1, name: 'a', start: 110, end: 120, endedBy: 'b 2'},
		{cpu: 1, pid: 2, name: 'b', start: 120, end: 130, endedBy: 'i 0'},
	]);
});
