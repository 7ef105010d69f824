import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {findTool} from '../../host/requirements.js';
import {chartOptions, openPage, rowsOf} from '../helpers/browser.js';
import {aufair} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';

/** Runs the command in a new folder, where it finds no program but the one that locks its output. */
const demo = async (t, args, cwd = scratch(t)) => {
	fs.symlinkSync(findTool('flock'), path.join(cwd, 'flock'));
	const {stdout, stderr, exitCode} = await aufair(['demo', ...args], {cwd, env: {PATH: cwd}});
	t.is(exitCode, 0, stderr);
	const file = path.join(cwd, 'build/demo/report.html');
	return {stdout, file, html: fs.readFileSync(file, 'utf8'), cwd};
};

test.serial('the command that a demo prints repeats it, and another seed does not', async t => {
	const first = await demo(t, ['--weights', '8']);
	const [, args] = /^Report: build\/demo\/report\.html\nTo repeat it: aufair demo (.*)$/.exec(first.stdout);
	const again = await demo(t, args.split(' '));
	t.true(again.html === first.html);
	const other = await demo(t, ['--weights', '8', '--seed', '1000000']);
	const traceOf = ({cwd}) => fs.readFileSync(path.join(cwd, 'build/demo/demo.jsonl'), 'utf8');
	t.not(traceOf(other), traceOf(first));
});

test.serial("a demo has the course's numbers, and a lone task follows the rules too", async t => {
	const cwd = scratch(t);
	await aufair(['course', 'init', '--weights', '12', '--slice', '7'], {cwd});
	t.regex((await demo(t, ['--tasks', '1'], cwd)).stdout, /--weights 12 --slice 7 --tasks 1/);
	t.regex((await aufair(['replay', 'build/demo/demo.jsonl'], {cwd})).stdout, /^40 picks.* follow the rules/);
});

testWith('chromium', 'the page of a demo has a ring of its size, and calls the tasks by letters', async t => {
	const {page, problems} = await openPage(t, (await demo(t, ['--weights', '8', '--tasks', '4', '--seed', '3'])).file);
	await page.waitForSelector('[data-shown]');
	t.is(await page.textContent('#replay'), 'All 40 picks follow the rules.');
	t.deepEqual((await rowsOf(page, '#queue tr')).map(([name]) => name).sort(), [
		'task A',
		'task B',
		'task C',
		'task D',
	]);
	t.is((await chartOptions(page, 'ring')).angleAxis[0].max, 8);

	await page.click('#next');
	const [, name, weight] = /Then (task \w), .* draws weight (\d)/.exec(await page.textContent('#explanation'));
	await page.click('#next');
	t.is((await rowsOf(page, '#queue tr')).find(row => row[0] === name)[1], weight);
	t.deepEqual(problems, []);
});
