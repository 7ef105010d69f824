import path from 'node:path';
import {applyPatch, parsePatch} from 'diff';

/** The part of a patch that changes one file. */
export type FileDiff = {from: string; to: string; format: 'unified' | 'context'; hunks: string};

const header = /^(?:--- (.+)\n\+\+\+ (.+)\n(?=@@ )|\*\*\* (.+)\n--- (.+)\n(?=\*{15}))/gm;

export const withoutColours = (text: string): string =>
	// eslint-disable-next-line no-control-regex
	text.replaceAll(/\u001B\[[\d;]*[mK]/g, '').replaceAll('\r\n', '\n');

export const fileDiffsIn = (text: string): FileDiff[] =>
	[...text.matchAll(header)].map((match, index, all) => ({
		from: nameIn(match[1] ?? match[3]),
		to: nameIn(match[2] ?? match[4]),
		format: match[1] === undefined ? 'context' : 'unified',
		hunks: text.slice(match.index + match[0].length, all[index + 1]?.index),
	}));

const nameIn = (line = ''): string => line.replace(/\t.*/, '').trim();

/** Whether a diff changes the starter's class, under whatever names the student had for it and for its copy. */
export const changesClass = ({from, to, hunks}: FileDiff): boolean =>
	[from, to].some(name => /^((sched_)?aufair|starter)\.c$/.test(path.basename(name))) ||
	/^[-!]\s+TO_WRITE\(\);/m.test(hunks);

/** Returns a patch with only this diff, for the file `name`. */
export const patchFor = ({format, hunks}: FileDiff, name: string): string =>
	format === 'unified' ? `--- a/${name}\n+++ b/${name}\n${hunks}` : `*** a/${name}\n--- b/${name}\n${hunks}`;

/** Returns what unified diffs make of a text, if they fit it exactly. */
export const appliedTo = (text: string, diffs: FileDiff[]): string | undefined => {
	let result: string | false = text;
	try {
		for (const diff of diffs) {
			const [parsed] = parsePatch(patchFor(diff, 'file').replace(/^-- \n[^]*/m, ''));
			result =
				result !== false && parsed !== undefined && diff.format === 'unified' && applyPatch(result, parsed);
		}
	} catch {
		return undefined;
	}

	return result === false ? undefined : result;
};
