import path from 'node:path';
import {decodeText} from './decode.js';
import {appliedTo, changesClass, fileDiffsIn, type FileDiff} from './diff-format.js';
import {readStart} from './folders.js';
import type {Finding} from './recognize.js';
import {essenceOf, type Starter} from './starters.js';

type Patch = Extract<Finding, {kind: 'patch'}>;

/** One candidate for grading: an image, a tree, a file with the class, or patches that belong together. */
export type Solution = {
	findings: [Finding, ...Finding[]];
	/** The text of its class, if that can be told without a base tree. A patch yields one for each starter it fits. */
	classTexts: string[];
	/** Whether it holds none of the student's work, like a copy of the starter. */
	isUntouched: boolean;
};

export const isSolution = (finding: Finding): boolean =>
	finding.kind === 'source' ? finding.replaces === 'class' : ['image', 'tree', 'patch'].includes(finding.kind);

/** Forms the candidates among some findings. Exact copies count once. */
export const solutionsAmong = (findings: Finding[], starters: Starter[]): Solution[] => {
	const all = [...new Map(findings.toReversed().map(each => [copyKey(each), each])).values()].reverse();
	const patches = all.filter(each => each.kind === 'patch');
	const others = all.filter(each => each.kind !== 'patch').map(each => solutionOf([each], starters));
	const series = seriesAmong(patches).map(each => solutionOf(each, starters));
	const worked = series.filter(({isUntouched}) => !isUntouched).map(each => each.findings as Patch[]);
	const [first, ...rest] = worked.flat();
	const isOneSolution = first !== undefined && worked.length > 1 && !overlap(worked);
	return [...others, ...(isOneSolution ? [solutionOf([first, ...rest], starters)] : series)];
};

export const solutionOf = (findings: Solution['findings'], starters: Starter[]): Solution => {
	const [first] = findings;
	const classTexts = classTextsOf(findings, starters);
	const isStarter = classTexts.some(text => starters.some(({essences}) => essences.has(essenceOf(text))));
	const isPlainLinux = first.kind === 'tree' && !/aufair/i.test(policyHeaders(first.folder));
	return {findings, classTexts, isUntouched: isStarter || isPlainLinux};
};

const copyKey = (finding: Finding): unknown => {
	if (finding.kind === 'patch') {
		return finding.texts.join('');
	}

	return finding.kind === 'source' ? essenceOf(finding.text) : finding;
};

const textIn = (folder: string, name: string): string => decodeText(readStart(Buffer.from(path.join(folder, name))));

const policyHeaders = (folder: string): string =>
	textIn(folder, 'include/uapi/linux/sched.h') + textIn(folder, 'include/linux/sched.h');

const diffsOf = (findings: Finding[]): FileDiff[] =>
	findings.flatMap(each => (each.kind === 'patch' ? each.texts : [])).flatMap(text => fileDiffsIn(text));

const classTextsOf = (findings: Solution['findings'], starters: Starter[]): string[] => {
	const [first] = findings;
	if (first.kind === 'source') {
		return [first.text];
	}

	if (first.kind === 'tree') {
		return starters.map(({classPath}) => textIn(first.folder, classPath)).filter(Boolean);
	}

	const diffs = diffsOf(findings).filter(diff => changesClass(diff));
	const origins = diffs[0]?.hunks.startsWith('@@ -0,0 ') ? [''] : starters.map(({classText}) => classText);
	return diffs.length === 0 ? [] : origins.flatMap(origin => appliedTo(origin, diffs) ?? []);
};

/** Joins the patches of one folder that are numbered without a gap, as `git format-patch` numbers them. */
const seriesAmong = (patches: Patch[]): Array<[Patch, ...Patch[]]> => {
	const groups = new Map<string, Array<{patch: Patch; number: number}>>();
	for (const patch of patches) {
		const [, start = patch.name, number] = /^((?:.*\/)?(?:v\d+-)?)(\d{1,4})[-_.][^/]*$/s.exec(patch.name) ?? [];
		groups.set(start, [...(groups.get(start) ?? []), {patch, number: Number(number)}]);
	}

	return [...groups.values()].flatMap(group => {
		group.sort((a, b) => a.number - b.number);
		const isSeries = group.every(({number}, index) => number - index === group[0]?.number);
		const members = group.map(({patch}) => patch) as [Patch, ...Patch[]];
		return isSeries ? [members] : members.map((patch): [Patch] => [patch]);
	});
};

/** Whether two of the groups may change the same file. A path's first folder is as a rule just a/ or b/. */
const overlap = (groups: Patch[][]): boolean => {
	const earlier: string[] = [];
	for (const group of groups) {
		const names = diffsOf(group).map(diff =>
			changesClass(diff)
				? '/aufair.c'
				: `/${(diff.to === '/dev/null' ? diff.from : diff.to).replace(/^[^/]*\//, '')}`,
		);
		if (names.some(name => earlier.some(other => name.endsWith(other) || other.endsWith(name)))) {
			return true;
		}

		earlier.push(...names);
	}

	return false;
};
