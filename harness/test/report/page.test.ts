import path from 'node:path';
import {chartOptions, openPage, phone} from '../helpers/browser.js';
import {hostile, events, results, write} from '../helpers/results.js';
import {testWith} from '../helpers/skip.js';
import {loopEvents} from '../helpers/trace.js';

const open = async (t, traced?, changes?, options?) => {
	const opened = await openPage(t, path.join(await write(t, traced, changes), 'report.html'), options);
	await opened.page.waitForSelector('[data-shown]', {timeout: 0});
	return opened;
};

testWith('chromium', 'the page works offline, and names and console text stay text', async t => {
	const {page, problems} = await open(t);
	t.is(await page.textContent('#totals'), '2 passed, 1 failed, 1 skipped');
	t.is(await page.getAttribute('[data-rule=T3] summary .mark', 'aria-label'), 'failed');
	t.is(await page.textContent('#replay'), 'All 6,000 picks follow the rules.');
	t.is(await page.textContent('#console'), hostile);
	t.true((await page.textContent('#queue tr')).includes(hostile));
	await page.hover('#timeline', {position: {x: 300, y: 25}});
	t.deepEqual(
		await page.evaluate('[window.hit, document.images.length, document.querySelectorAll("canvas").length >= 4]'),
		[undefined, 0, true],
	);
	t.deepEqual(problems, []);
});

testWith('chromium', 'the keyboard zooms the timeline and steps through the picks', async t => {
	const {page, problems} = await open(t);
	const view = async key => {
		await page.press('#timeline', key);
		return /([\d.]+) to ([\d.]+) ms/
			.exec(await page.textContent('#timeline-note'))
			.slice(1)
			.map(Number);
	};

	t.deepEqual(
		[await view('0'), await view('+'), await view('ArrowRight')],
		[
			[0, 600_000],
			[0, 300_000],
			[75_000, 375_000],
		],
	);

	await page.press('#pick-slider', 'End');
	await page.press('#previous', 'Enter');
	const picks = events.filter(({event}) => event === 'pick');
	const cells = await page.locator('#queue tr[aria-current] td').allTextContents();
	const zero = picks.slice(0, -2).filter(({weight}) => weight > 0).length;
	t.deepEqual(cells, [
		`${hostile} ${picks.at(-2).pid}`,
		`${picks.at(-2).weight}`,
		`${(zero + picks.at(-2).weight) % 100}`,
	]);
	t.is(await page.locator('#queue tr').count(), 119);
	t.deepEqual(problems, []);
});

testWith('chromium', 'the page and its charts follow light and dark', async t => {
	const {page} = await open(t);
	const bars = 'echarts.getInstanceByDom(waits).getOption().series[0]';
	const colours = `[getComputedStyle(document.body).backgroundColor, ${bars}.color].join()`;
	t.is(await page.evaluate(colours), 'rgb(245, 246, 248),#3b76c9');
	await page.emulateMedia({colorScheme: 'dark'});
	await t.notThrowsAsync(
		page.waitForFunction(
			() => globalThis.echarts.getInstanceByDom(globalThis.waits).getOption().series[0].color === '#5f9bea',
		),
	);
	t.is(await page.evaluate(colours), 'rgb(16, 20, 25),#5f9bea');
});

testWith(
	'chromium',
	'a trace without picks is not approved, and a narrow page keeps its legends on one line',
	async t => {
		const {page, problems} = await open(t, []);
		t.is(await page.textContent('#replay'), 'The trace has no pick to check.');
		t.is(await page.getAttribute('#replay', 'class'), 'skipped');

		await page.setViewportSize({width: 375, height: 700});
		await page.waitForFunction(() => globalThis.echarts.getInstanceByDom(globalThis.shares).getWidth() < 375);
		const drawn = 'echarts.getInstanceByDom(shares).getZr().storage.getDisplayList(true)';
		const rows = await page.evaluate(
			`${drawn}.filter(item => /^(seen|model)/.test(item.style.text)).map(item => item.transform[5])`,
		);
		t.deepEqual(rows, [rows[0], rows[0]]);
		t.deepEqual(problems, []);
	},
);

testWith('chromium', 'a failure shows its cause once, and its turns with the offending one marked', async t => {
	const failure = (title, marked) => ({
		rule: 'T3',
		title,
		status: 'failed',
		notes: [],
		message: 'too long',
		seconds: 1,
		cause: {id: title[0], rule: 'R7', text: hostile},
		timeline: {
			unit: 'ns',
			names: ['one', 'two'],
			turns: [
				[0, 0, 1e8],
				[1, 1e8, 3e8],
			],
			marked,
		},
	});
	const tests = [failure('a1', 0), failure('a2', 0), failure('b', 1)];
	const {page, problems} = await open(t, events, {tests, readings: {'A child': 'is reset'}});
	const heading = `One slice, then another task (R7): ${hostile}`;
	t.deepEqual(await page.locator('#problems h3').allTextContents(), [heading, heading]);
	t.is(await page.textContent('#reading-list'), 'A child is reset.');

	await page.locator('#problems button').last().click();
	await page.waitForSelector('[data-shown=b]');
	const drawn = 'echarts.getInstanceByDom(timeline).getZr().storage.getDisplayList(true)';
	const outlined = await page.evaluate(
		`${drawn}.filter(item => item.style.stroke === '#c4242f').map(item => item.getTextContent().style.text)`,
	);
	t.deepEqual(outlined, ['1']);
	t.deepEqual((await chartOptions(page, 'timeline')).series[0].data, [
		[0, 0, 100],
		[0, 100, 300],
	]);
	t.deepEqual(problems, []);
});

const verdict = (rule, status, more?) => ({rule, title: `${rule}: x`, status, seconds: 1, notes: [], ...more});

testWith(
	'chromium',
	'each rule counts its tests in words, and a failure blames only the rule of its cause',
	async t => {
		const tests = [
			...results.tests,
			verdict('D6', 'passed'),
			verdict('T1', 'passed', {alsoChecks: ['R4']}),
			verdict('R5', 'failed', {
				alsoChecks: ['R2', 'R6'],
				message: 'odd',
				cause: {id: 'a', rule: 'R6', text: 'LIFO'},
			}),
		];
		const {page} = await open(t, [], {tests});
		const summary = rule => page.textContent(`[data-rule=${rule}] summary`);
		t.deepEqual(await Promise.all(['R2', 'R4', 'R5', 'R6', 'D6'].map(rule => summary(rule))), [
			'–R2 Range of weights 1 without a verdict',
			'✔R4 Empty queue 1 passed',
			'✘R5 Lowest weight and ageing 1 failed',
			'✘R6 First to reach weight 0 1 failed',
			'✔D6 Several CPUs 1 passed, 1 skipped',
		]);
		t.is(await page.textContent('[data-rule=D6] pre'), 'Skipped: no SMP');
		t.regex(await page.textContent('#untested'), /^No test in this run: R1, R3, R7, R8, S1,/);
	},
);

testWith('chromium', 'a bar of waits names its whole range, and the caption says which turns it shows', async t => {
	const order = [2, ...Array.from({length: 120}, (_, turn) => turn % 2), 2];
	const {page} = await open(t, [], {
		tests: [...results.tests.slice(1), verdict('R5', 'passed', {turns: {tasks: 3, order, total: 1000}})],
	});
	const {xAxis, series} = await chartOptions(page, 'waits');
	const bars = xAxis[0].data.map((label, bar) => [label, Math.round(series[0].data[bar])]);
	t.deepEqual(bars[0], ['1–3', 99]);
	t.deepEqual(bars.at(-1), ['118–120', 1]);
	t.regex(
		await page.textContent('#fairness-note'),
		/^122 turns of 3 tasks, the last sample of the test's 1,000 turns/,
	);
});

testWith('chromium', "a trace's shares leave out a task that was ready for only a moment", async t => {
	const shell = [
		{event: 'join', weight: 0, name: 'sh'},
		{event: 'pick', weight: 0, left: 100_000},
		{event: 'end', reason: 'blocked', left: 100_000},
		{event: 'leave', reason: 'blocked', left: 100_000},
	].map(event => ({time: 0, cpu: 0, pid: 9, ...event}));
	const {page} = await open(t, [...shell, ...loopEvents(3, 60)], {tests: results.tests.slice(1)});
	t.is(await page.textContent('#replay'), 'All 61 picks follow the rules.');
	t.regex(await page.textContent('#fairness-note'), /^60 turns of 3 tasks, from pick 2 on/);
	const {xAxis, series} = await chartOptions(page, 'shares');
	t.deepEqual(xAxis[0].data, ['1', '2', '3']);
	t.true(series[0].data.every(share => share >= series[1].data[0] && share <= series[2].data[0]));
});

testWith('chromium', 'after Back, each chart is the one that its list names', async t => {
	const timeline = {unit: 'turns', names: ['one'], turns: [[0, 0, 1]]};
	const second = verdict('T2', 'failed', {timeline, turns: {tasks: 2, order: [0, 1, 0, 1]}});
	const {page, problems} = await open(t, events, {tests: [...results.tests, second]});
	const shown = async () => [
		await page.textContent('#trace-choice option:checked'),
		await page.getAttribute('#trace', 'data-shown'),
		await page.textContent('#fairness-choice option:checked'),
		(await page.textContent('#fairness-note')).split(':')[0],
	];
	const atFirst = await shown();
	await page.selectOption('#fairness-choice', 'T2: x');
	await page.selectOption('#trace-choice', 'loops');
	await page.waitForSelector('[data-shown=loops]');
	t.deepEqual(await shown(), ['loops', 'loops', 'T2: x', '4 turns of 2 tasks']);

	await page.goto(new URL('results.json', page.url()).href);
	await page.goBack();
	await page.waitForSelector('[data-shown]');
	t.deepEqual(await shown(), atFirst);
	t.deepEqual(atFirst, ['T2: x', 'T2: x', 'T1: fair', '1,200 turns of 120 tasks']);
	t.deepEqual(problems, []);
});

testWith('chromium', 'N and P select a run and go to its pick', async t => {
	const {page, problems} = await open(t);
	for (const key of 'nnnnp') {
		await page.press('#timeline', key);
	}

	const {pid, weight} = events.filter(({event}) => event === 'pick')[2];
	t.is(await page.inputValue('#pick-number'), '3');
	t.is(
		await page.textContent('#selected-run'),
		`On CPU 0: ${hostile} ${pid}, picked at weight ${weight}, 100.000 ms, then expired.`,
	);
	t.deepEqual(problems, []);
});

const crowd = (picked, weightOf) =>
	[
		...Array.from({length: 60}, (_, index) => ({
			event: 'join',
			pid: index + 1,
			weight: weightOf(index),
			name: 'loop',
		})),
		{event: 'pick', pid: picked, weight: weightOf(picked - 1), left: 100_000},
		{event: 'end', pid: picked, reason: 'expired', left: 0, time: 1e8},
	].map(event => ({time: 0, cpu: 0, ...event}));

testWith('chromium', 'a tie is explained', async t => {
	const {page} = await open(
		t,
		crowd(1, index => 5 + Math.floor(index / 3)),
	);
	t.regex(
		await page.textContent('#explanation'),
		/ties with loop 2 and one more, and wins because it joined their list first/,
	);
});

testWith('chromium', 'the table scrolls to a wrong pick, and the page does not', async t => {
	const {page} = await open(
		t,
		crowd(50, index => index),
	);
	t.regex(await page.textContent('#explanation'), /picks loop 50\. That breaks the rules, which pick loop 1\./);
	const [box, row] = await Promise.all(
		['.scroll', '#queue [aria-current]'].map(each => page.locator(each).boundingBox()),
	);
	t.true(row.y > box.y + row.height && row.y + row.height < box.y + box.height);
	t.is(await page.evaluate('scrollY'), 0);
});

testWith('chromium', 'the wheel scrolls the page past the timeline, and zooms only with Ctrl', async t => {
	const {page} = await open(t);
	const range = await page.textContent('#timeline-note');
	await page.hover('#timeline', {position: {x: 300, y: 25}});
	const top = await page.evaluate('scrollY');
	await page.mouse.wheel(0, 10);
	await page.waitForFunction(before => globalThis.scrollY === before + 10, top);
	t.is(await page.textContent('#timeline-note'), range);

	await page.keyboard.down('Control');
	await page.mouse.wheel(0, -100);
	await page.locator('#timeline-note').filter({hasNotText: range}).waitFor();
	t.is(await page.evaluate('scrollY'), top + 10);
});

testWith('chromium', 'a busy CPU shows no gap, however many runs are in view', async t => {
	const {page} = await open(t);
	await page.press('#timeline', '0');
	t.deepEqual((await chartOptions(page, 'timeline')).series[0].data, [[0, 0, 600_000]]);
	t.regex(await page.textContent('#timeline-note'), /6,000 runs\. Grey stands for several/);
});

testWith('chromium', "on a phone, the timeline's labels keep apart", async t => {
	const {page} = await open(t, events, {}, phone);
	await page.press('#pick-slider', 'End');
	const drawn = 'echarts.getInstanceByDom(timeline).getZr().storage.getDisplayList(true)';
	const labels = await page.evaluate(`${drawn}.filter(item => /^\\d+,\\d+$/.test(item.style.text)).map(item => {
		const box = item.getBoundingRect().clone();
		box.applyTransform(item.transform);
		return [box.x, box.x + box.width];
	})`);
	const gaps = labels.slice(1).map(([left], index) => left - labels[index][1]);
	t.true(gaps.length > 0 && gaps.every(gap => gap >= 8), `${gaps}`);
});
