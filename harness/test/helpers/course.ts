import fs from 'node:fs';
import path from 'node:path';
import {formatDiff} from '../../../kernel-patch/edits/diff.js';
import {apply, generate} from '../../../kernel-patch/index.js';
import {buildableTree} from './build.js';
import {aufair} from './cli.js';
import {scratch, snapshot, writeFiles} from './files.js';

export const classFile = 'kernel/sched/aufair.c';

/** A teacher's folder, with an invented base tree and a folder for submissions. */
export const setUpCourse = async (t, tree = buildableTree) => {
	const cwd = scratch(t);
	const base = writeFiles(path.join(cwd, 'base'), tree);
	const started = writeFiles(path.join(cwd, 'started'), tree);
	await apply({source: started, starter: true});
	const starterTree = snapshot(started);
	const slugOf = name => fs.readdirSync(path.join(cwd, 'build/grades')).find(slug => slug.startsWith(`${name}-`));
	const read = (name, file) => fs.readFileSync(path.join(cwd, 'build/grades', slugOf(name), file), 'utf8');
	return {
		cwd,
		base,
		starterTree,
		read,
		starterPatch: (await generate({source: base, starter: true})).patch.toString('latin1'),
		/** A patch against the starter that appends each text to its file. */
		patchAdding: additions =>
			formatDiff(
				Object.entries(additions).map(([name, text]) => ({
					path: name,
					before: starterTree[name],
					after: (starterTree[name] ?? '') + text,
				})),
			),
		submit: files => writeFiles(path.join(cwd, 'in'), files),
		grade: (args = [], env = {}) => aufair(['grade', 'in', '--source', 'base', ...args], {cwd, env}),
		judgementOf: name => JSON.parse(read(name, 'grade.json')),
	};
};

/** A folder for PATH, with a shell script in place of each of these tools. */
export const fakeTools = (t, scripts) => {
	const folder = scratch(t);
	for (const [name, script] of Object.entries(scripts)) {
		fs.writeFileSync(path.join(folder, name), `#!/bin/sh\n${script}\n`, {mode: 0o755});
	}

	return folder;
};
