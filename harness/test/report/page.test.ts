import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {chromium} from 'playwright-core';
import {findTool} from '../../host/requirements.js';
import {hostile, events, write} from '../helpers/results.js';
import {testWith} from '../helpers/skip.js';

const open = async (t, traced?, changes?) => {
	const flags = [
		'--disable-gpu',
		'--disable-quic',
		'--disable-background-networking',
		'--disable-component-update',
		'--disable-sync',
	];
	const browser = await chromium.launch({executablePath: findTool('chromium'), args: flags});
	t.teardown(() => browser.close());
	const page = await browser.newPage({offline: true});
	const problems = [];
	page.on('pageerror', error => problems.push(error.message));
	page.on('request', request => request.url().startsWith('file:') || problems.push(request.url()));
	await page.goto(pathToFileURL(path.join(await write(t, traced, changes), 'report.html')).href, {timeout: 0});
	await page.waitForSelector('[data-shown]', {timeout: 0});
	return {page, problems};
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
	const runs = await page.evaluate('echarts.getInstanceByDom(timeline).getOption().series[0].data');
	t.deepEqual(runs, [
		[0, 0, 100, 0, 0],
		[0, 100, 300, 1, 1],
	]);
	t.deepEqual(problems, []);
});
