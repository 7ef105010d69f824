import {setMaxListeners} from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import {buffer} from 'node:stream/consumers';
import {createTwoFilesPatch} from 'diff';
import {Header} from 'tar';
import yazl from 'yazl';
import {lineOf} from '../../../../kernel-patch/lines/index.js';
import {resolveParameters} from '../../../../kernel-patch/parameters.js';
import {changesOf, listSubmissions, unpackSubmission} from '../../../grade/submissions/index.js';
import {scratch, writeFiles} from '../../helpers/files.js';

export const starterOf = async release => {
	const line = await lineOf(release);
	return line.starter.files(resolveParameters({}, line));
};

export const starterFiles = await starterOf('6.12');
export const classPath = 'kernel/sched/aufair.c';
export const starter = starterFiles[classPath];
export const {releasedStarter} = await lineOf('6.12');
export const finish = (text, word = 'final') => text.replaceAll('\tTO_WRITE();', `\t${word}();`);
export const answer = finish(starter);
export const draft = finish(starter, 'draft');
export const makefile = '# Tea\n# For two\nobj-y += tea.o\n';
export const tea = Array.from({length: 20}, (_, index) => `int cup${index};\n`).join('');

export const diffOf = (before, after, from = `a/${classPath}`, to = from.replace(/^a/, 'b')) =>
	createTwoFilesPatch(from, to, before, after).replace(/^[^]*?(?=^--- )/m, '');

export const zipOf = async files => {
	const zip = new yazl.ZipFile();
	for (const [name, contents] of Object.entries(files)) {
		zip.addBuffer(Buffer.from(contents), name, {compress: false});
	}

	zip.end();
	return buffer(zip.outputStream);
};

/** Each entry is the fields of a tar header, and `text`. */
export const tarOf = entries =>
	Buffer.concat([
		...entries.flatMap(({text = '', ...fields}) => {
			const header = new Header({type: 'File', mode: 0o644, size: text.length, ...fields});
			header.encode();
			return [header.block, Buffer.from(text), Buffer.alloc((512 - (text.length % 512)) % 512)];
		}),
		Buffer.alloc(1024),
	]);

export const replaceBytes = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

export const signal = new AbortController().signal;
setMaxListeners(0, signal);

export const list = async (t, input, options = {}) =>
	(await listSubmissions(input, {out: scratch(t), scratch: scratch(t), ...options})).submissions;

/** Unpacks a submission that is a folder with these files. */
export const contentsOf = async (t, files, choice = []) => {
	const input = scratch(t);
	fs.mkdirSync(path.join(input, 'ada'));
	writeFiles(path.join(input, 'ada'), files);
	const [submission] = await list(t, input, {layout: 'plain'});
	return unpackSubmission(submission, {scratch: scratch(t), signal, choice});
};

/** Returns the files in which such a submission differs from the starter. */
export const workIn = async (t, files, choice = []) => {
	const folder = writeFiles(scratch(t), {
		'kernel/sched/tea.c': tea,
		'kernel/sched/sched.h': 'int kettle;\n',
		'kernel/sched/Makefile': makefile,
	});
	const todays = new Map(Object.entries(starterFiles));
	const base = {folder, starter: todays, releasedStarter: new Map(todays).set(classPath, releasedStarter)};
	const changes = await changesOf(await contentsOf(t, files, choice), base, scratch(t), signal);
	return Object.fromEntries([...changes].filter(([name, text]) => text !== starterFiles[name]));
};
