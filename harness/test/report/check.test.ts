import path from 'node:path';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {rightSolutions} from '../../tools/mutants/starter/solutions.js';
import {chartOptions, openPage, phone, rowsOf} from '../helpers/browser.js';
import {aufair} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';

const answer = rightSolutions.get('answer');
const beginWith = (name, statement) =>
	answer.replace(new RegExp(String.raw`^static .*\b${name}\([^{]*\{\n`, 'm'), start => `${start}\t${statement}\n`);

const open = async (t, text, status, options?) => {
	const cwd = writeFiles(scratch(t), {'aufair.c': text});
	const {exitCode, stdout, stderr} = await aufair(['check', '--report', 'aufair.c'], {cwd});
	t.is(exitCode, status, stderr);
	t.regex(stdout, /^Report: build\/check\/report\.html$/m);
	return openPage(t, path.join(cwd, 'build/check/report.html'), options);
};

testWith('chromium', 'a wrong pick is marked, with the right one beside it', async t => {
	const {page, problems} = await open(t, answer.replace('list_add_tail(', 'list_add('), 1, phone);
	t.is(await page.textContent('#totals'), '7 of 8 functions are right.');
	t.deepEqual(await rowsOf(page, '#steps-heading tr, #steps [aria-current]'), [
		['Step', 'Your code', 'With a right aufair_add()'],
		['3', '✘C is picked.', '✔B is picked.'],
	]);
	t.regex(await page.textContent('#explanation'), /B should have run, because it reached weight 0 earlier/);

	await page.click('#steps tr:nth-child(2)');
	const order = async panel => (await rowsOf(page, `#${panel} tbody tr`)).map(([name]) => name).join();
	t.deepEqual([await order('before'), await order('after'), await order('right')], ['B', 'C,B', 'B,C']);
	t.is(await page.evaluate('document.documentElement.scrollWidth'), phone.viewport.width);
	t.deepEqual(problems, []);
});

testWith('chromium', 'a right solution gets a sample run in its own layout', async t => {
	const {page, problems} = await open(t, rightSolutions.get('zero-falls'), 0);
	await page.click('#steps tr:has-text("C is picked")');
	t.regex(await page.textContent('#explanation'), /the others age by one \(R5\)\. It ties with D/);
	t.deepEqual(await rowsOf(page, '#after tbody tr'), [
		['B', 'weight 58', '40'],
		['D', 'weight 0', '98'],
		['C', 'has the turn', 'none'],
	]);
	const [zeroLine, dots] = (await chartOptions(page, 'after-ring')).series;
	t.deepEqual([zeroLine.data[0][1], ...dots.data.map(({value}) => value[1])], [98, 40, 98]);
	t.true(await page.isHidden('#right'));
	t.deepEqual(problems, []);
});

for (const [what, text, pattern] of [
	['a crash', beginWith('aufair_del', 'BUG_ON(p->pid == 2);'), /The code crashes[^]*aufair_del\(\) at aufair\.c:\d+/],
	['a hang', beginWith('aufair_take_next', 'while (aq->nr_running == 2) cpu_relax();'), /never returns from a loop/],
	['an unwritten function', exercise, /aufair_arrive\(\) is still to be written/],
]) {
	testWith('chromium', `${what} shows where the code stops, and what should have come`, async t => {
		const {page, problems} = await open(t, text, 1);
		t.regex(await page.textContent('#explanation'), pattern);
		t.regex(await page.textContent('#after .note'), /does not get to the end of this step/);
		t.true(await page.isVisible('#right-ring'));
		t.deepEqual(problems, []);
	});
}

testWith('chromium', 'a fault without a sequence is told in words, and what a solution prints stays text', async t => {
	const printed = '</script><img src=x>';
	const text = beginWith('aufair_arrive', `printk("${printed}");`).replace('% AUFAIR_NB_WEIGHTS;', '% 99;');
	const {page, problems} = await open(t, text, 1);
	t.regex(await page.textContent('#functions pre'), /^Weight 99 never came/);
	t.is(await page.textContent('#sequence-choice'), 'A sample run');
	t.true((await page.textContent('#steps tr')).endsWith(printed));
	t.is(await page.evaluate('document.images.length'), 0);
	t.deepEqual(problems, []);
});

testWith('chromium', "a solution that does not compile gets a page with the compiler's words", async t => {
	const {page, problems} = await open(t, answer.replace('NB_WEIGHTS;', 'NB_WEIGHTS'), 3);
	t.regex(await page.textContent('#messages'), /aufair\.c:\d+:\d+: error/);
	t.true(await page.isHidden('#sequence'));
	t.deepEqual(problems, []);
});
