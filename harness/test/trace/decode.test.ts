import test from 'ava';
import {decodeEvents} from '../../trace/decode.js';

for (const header of [16, 12]) {
	test(`pages with a ${header}-byte header decode in order of serial number, over long gaps and padding`, t => {
		const fields = [
			['serial', 4, 4],
			['pid', 8, 4],
			['cpu', 12, 2],
			['weight', 14, 2],
			['left', 16, 4],
		];
		const lines = fields.map(([name, offset, size]) => `\tfield:int ${name};\toffset:${offset};\tsize:${size};\n`);
		const headerPage = `\tfield: char data;\toffset:${header};\tsize:${4096 - header};`;
		const formats = `${headerPage}\nname: aufair_pick\nID: 9\n${lines.join('')}`;
		const entry = (delta, id, serial, pid) => [5 | (delta << 5), id, serial, pid, 1 | (42 << 16), -7];
		const page = (time, ...words) =>
			Buffer.concat(
				[
					Buffer.from(
						Int32Array.from([time, 0, words.length * 4, ...(header === 16 ? [0] : []), ...words]).buffer,
					),
				],
				4096,
			);
		const [timeExtend, padding] = [
			[30 | (3 << 5), 1],
			[29 | (1 << 5), 8, 0],
		];
		const {events, gapless} = decodeEvents(formats, [
			page(1000, ...entry(10, 9, 2, 20), ...padding, ...entry(0, 8, 0, 0), ...timeExtend, ...entry(5, 9, 3, 30)),
			page(2000, ...entry(0, 9, 1, 10)),
		]);
		t.is(gapless, 3);
		t.deepEqual(events[0], {time: 2000, cpu: 1, event: 'pick', pid: 10, weight: 42, left: -7});
		t.deepEqual(
			events.map(({pid, time}) => [pid, time]),
			[
				[10, 2000],
				[20, 2000],
				[30, 1010 + 1 + 2 ** 27 + 3 + 5],
			],
		);
	});
}
