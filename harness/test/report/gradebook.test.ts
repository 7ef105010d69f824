import path from 'node:path';
import {openPage} from '../helpers/browser.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {judged, record} from '../helpers/gradebook.js';
import {hostile} from '../helpers/results.js';
import {testWith} from '../helpers/skip.js';

const open = async t => {
	const out = scratch(t);
	const judgements = {a: judged('Ann', {}, ['R5']), b: judged('Bob'), c: judged('Cy', {}, ['R5', 'T1', 'T2'])};
	await record(out, {});
	writeFiles(out, {'grades/a/changes.diff': `@@ -1 +1 @@\n-old\n+${hostile}\n`});
	await record(out, judgements);
	return openPage(t, path.join(out, 'grades/index.html'));
};

testWith('chromium', 'a click on a heading sorts the grades, and a second one reverses them', async t => {
	const {page, problems} = await open(t);
	const names = async () => (await page.locator('tbody td:first-child').allTextContents()).join();
	t.is(await names(), 'Ann,Bob,Cy');
	for (const [direction, expected] of [
		['ascending', 'Cy,Ann,Bob'],
		['descending', 'Bob,Ann,Cy'],
	]) {
		await page.click('th:has-text("Score")');
		await page.waitForSelector(`th[aria-sort=${direction}]`);
		await page.waitForSelector(`tbody tr:first-child:has-text("${expected.split(',')[0]}")`);
		t.is(await names(), expected);
	}

	t.deepEqual(problems, []);
});

testWith('chromium', "a student's page shows the diff as coloured text, and Back returns to the table", async t => {
	const {page, problems} = await open(t);
	await page.click('a:text-is("Ann")');
	await page.waitForSelector('.diff');
	t.deepEqual(
		[await page.textContent('.diff .failed'), await page.textContent('.diff .passed')],
		['-old', `+${hostile}`],
	);
	t.deepEqual(await page.evaluate('[window.hit, document.images.length]'), [undefined, 0]);
	await page.goBack();
	t.is(await page.locator('tbody tr').count(), 3);
	t.deepEqual(problems, []);
});
