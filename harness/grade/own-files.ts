import fs from 'node:fs';
import path from 'node:path';
import {formatDiff} from '../../kernel-patch/edits/diff.js';
import {writeSources} from './gradebook/index.js';
import type {Source} from './source-reader.js';
import {baseFile} from './submissions/index.js';

const maxFiles = 100;

/**
 * Writes a submission's own files and changes.diff to `target`. The diff is against the starter if the submission was
 * made from it, so that it shows only the student's work.
 */
export const writeOwnFiles = ({changes, base}: Source['own'], target: string): void => {
	const {classFile, operationsFile} = base.line;
	const isOnTodays = changes.get(classFile)?.includes(path.basename(operationsFile));
	const starter = isOnTodays ? base.starter : base.releasedStarter;
	const kept = [...starter].filter(([name, contents]) => changes.get(name) === contents);
	const start = kept.length >= starter.size / 2 ? starter : new Map<string, string>();
	const isText = (name: string, text: string): boolean => /\.[chS]$/.test(name) || !text.includes('\0');
	const differing = [...changes].filter(
		([name, after]) => after !== start.get(name) && isText(name, after) && after.length < 2e6,
	);
	const likelyFirst = differing
		.sort(([, a], [, b]) => Number(/aufair/i.test(b)) - Number(/aufair/i.test(a)))
		.slice(0, maxFiles);
	const diff = formatDiff(
		likelyFirst.map(([name, after]) => ({
			path: name,
			before: start.get(name) ?? baseFile(base.folder, name)?.toString('latin1'),
			after,
		})),
	);
	const cut = differing.length > maxFiles ? `Only ${maxFiles} of ${differing.length} changed files are shown.\n` : '';
	fs.writeFileSync(path.join(target, 'changes.diff'), cut + diff, 'latin1');
	writeSources(target, new Map(likelyFirst));
};
