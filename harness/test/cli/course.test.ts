import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {readCourse} from '../../course/read.js';
import {defaultRubric, rubricOf} from '../../grade/rubric.js';
import {aufair} from '../helpers/cli.js';
import {classFile, setUpCourse} from '../helpers/course.js';
import {scratch, writeFiles} from '../helpers/files.js';

const read = async (t, text) => readCourse(path.join(writeFiles(scratch(t), {'aufair.yml': text}), 'aufair.yml'));

test('course init writes a file that reads back the same, and never replaces one', async t => {
	const changes = {T2: 5, reader: {'Code (style)': 4}, hidden: ['R5']};
	const cwd = writeFiles(scratch(t), {'rubric.json': JSON.stringify(changes)});
	const options = [
		'--weights',
		'64',
		'--linux',
		'2.6.34',
		'--tests',
		'--layout',
		'{id}: *',
		'--rubric',
		'rubric.json',
	];
	t.is((await aufair(['course', 'init', ...options], {cwd})).exitCode, 0);
	t.regex((await aufair(['course', 'init'], {cwd})).stderr, /aufair\.yml exists/);
	const course = await readCourse(path.join(cwd, 'aufair.yml'));
	t.like(course, {parameters: {weights: 64, slice: 100, policy: 6}, tests: true, layout: '{id}: *'});
	t.deepEqual(rubricOf(course.rubric, true), rubricOf(changes, true));
});

test('a course file may be as people type it', async t => {
	const text = '\uFEFFweights: 64 # few\r\nlinux: 7.3\r\ntests: yes\r\nlayout: Moodle\r\nrubric:\r\n';
	const course = await read(t, Buffer.from(text, 'utf16le'));
	t.like(course, {numbers: {weights: 64, slice: 100, linux: '7.3'}, tests: true, layout: 'moodle'});
	t.deepEqual(rubricOf(course.rubric, false), defaultRubric);
});

test('a mistake in a course file is named', async t => {
	for (const [text, message] of [
		['version: 2', /needs a later aufair/],
		['weight: 64', /Unrecognized key: "weight"/],
		['weights: 1', /aufair\.yml: weights must be a whole number from 2/],
		['policy: 6', /policy on Linux 6\.12 must be/],
		['linux: 6.1', /one of 2\.6\.34, 6\.12, 7\.3/],
		['layout: {name}', /Put quotes around/],
		['slice: 1\nslice: 2', /unique at line 2/],
		['rubric:\n  Design: 10', /goes under "reader"/],
		['# \xDC\n', /aufair\.yml:1: this is not UTF-8/],
	]) {
		await t.throwsAsync(read(t, text), {name: 'InputError', message});
	}
});

test("commands below the course's folder use its numbers and say so, unless an option differs", async t => {
	const {cwd: top, base} = await setUpCourse(t);
	const cwd = path.join(writeFiles(top, {'aufair.yml': 'weights: 64\nslice: 20\n', 'a/b/x': ''}), 'a/b');
	const {stdout, stderr} = await aufair(['patch', '--source', base, '--slice', '30'], {cwd});
	t.regex(stdout, /AUFAIR_NB_WEIGHTS\t64[^]*AUFAIR_SLICE_TICKS\t30/);
	t.regex(stderr, /aufair\.yml: 64 weights, a slice of 30 ticks/);

	fs.copyFileSync(path.join(top, 'started', classFile), path.join(cwd, 'aufair.c'));
	t.regex((await aufair(['check', 'aufair.c'], {cwd})).stdout, /with 64 weights and a slice of 20 ticks/);
	t.regex((await aufair(['check', '../../started'], {cwd})).stderr, /AUFAIR_NB_WEIGHTS is 100 in .*, and must be 64/);
});

test("the handout has the course's numbers and points, and nothing else of the teacher's", async t => {
	const {cwd} = await setUpCourse(t);
	t.regex((await aufair(['course', 'handout'], {cwd})).stderr, /no aufair\.yml/);
	writeFiles(cwd, {
		'aufair.yml': '# Private\nweights: 64\nslice: 20\nrubric: {Functions: 50, reader: {Design: 10}}\n',
	});
	t.is((await aufair(['course', 'handout', '--source', 'base'], {cwd})).exitCode, 0);
	const file = name => fs.readFileSync(path.join(cwd, 'build/handout', name), 'utf8');
	t.regex(file('sheet.md'), /to 63\.[^]*for 20 ticks[^]*functions.* \| 45 \|[^]*\| Design \| 10 \|/);
	t.notRegex(file('sheet.md'), /\bD\d|100 ticks/);
	t.regex(file('starter.patch'), /AUFAIR_NB_WEIGHTS\t64[^]*TO_WRITE/);
	t.regex(file('aufair.yml'), /^weights: 64$/m);
	t.notRegex(file('aufair.yml'), /Private/);
	t.regex(file('.devcontainer/devcontainer.json'), /Containerfile/);
	const {stdout: packed} = await execa('tar', ['-tzf', 'build/handout/aufair.tgz'], {cwd});
	t.regex(packed, /^package\/dist\/harness\/cli\/main\.js$/m);

	writeFiles(cwd, {'aufair.yml': 'linux: 2.6.34'});
	t.regex((await aufair(['course', 'handout'], {cwd})).stderr, /cannot get Linux 2\.6\.34/);
	t.regex((await aufair(['course', 'handout', '--source', 'base'], {cwd})).stderr, /the course is on 2\.6\.34/);
});
