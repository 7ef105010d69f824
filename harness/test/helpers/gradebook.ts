import fs from 'node:fs';
import path from 'node:path';
import {parse} from 'csv-parse/sync';
import {silent} from '../../events.js';
import {
	gradesFolderIn,
	readRecord,
	settleWith,
	stateAfter,
	updateGradebook,
	withEntries,
} from '../../grade/gradebook/index.js';
import {writeJudgement} from '../../grade/judgement.js';
import {merge} from '../../grade/merge.js';
import {defaultRubric} from '../../grade/rubric.js';
import {scratch} from './files.js';

const testedRules = Object.keys(defaultRubric.rules).filter(rule => !/^S[3-6]$/.test(rule));

/** A judgement with one test for each rule, of which those in `failing` fail. */
export const judged = (name, changes = {}, failing = []) => ({
	format: 'aufair-grade',
	version: 3,
	name,
	identity: 'x',
	seconds: 1,
	causes: [],
	tests: testedRules.map(rule => ({
		rule,
		title: `${rule}: it works`,
		...(failing.includes(rule) ? {status: 'failed', message: `The message of ${rule}.`} : {status: 'passed'}),
	})),
	...changes,
});

/** Runs a gradebook over judgements by their slugs. `only` names those of this shard. `rubric` has the changes. */
export const record = async (out, judgements, {only = Object.keys(judgements), rubric, layout, ...options} = {}) => {
	const folder = gradesFolderIn(out);
	const stored = readRecord(folder);
	const seen = new Date().toISOString();
	const entries = Object.entries(judgements).map(([slug, {name, id, handIn}]) => ({
		...{slug, name, id, layout, handIn, seen},
		isElsewhere: only.includes(slug) ? undefined : true,
	}));
	const settings = {...settleWith({...options, listener: silent}, stored), ...(rubric && {rubric})};
	const students = withEntries(stored.students, entries);
	const run = {settings, students, before: stored.students, folders: [folder], listener: silent};
	const {rows} = await updateGradebook(folder, stateAfter(options, run), silent, async book => {
		for (const slug of only) {
			await writeJudgement(book.folderOf(slug), judgements[slug]);
			await book.add(slug, judgements[slug]);
		}
	});
	return rows;
};

export const merged = async (shards, out, options = {}) =>
	(await merge(shards, {out, listener: silent, ...options})).rows;

export const marksFile = (t, contents) => {
	const file = path.join(scratch(t), 'marks.csv');
	fs.writeFileSync(file, contents);
	return file;
};

export const readOutput = (out, name) => fs.readFileSync(path.join(out, 'grades', name), 'utf8');

export const csvRows = out => parse(readOutput(out, 'grades.csv'), {bom: true, columns: true});

export const totalsOf = rows => Object.fromEntries(rows.map(({slug, total}) => [slug, total]));
