import path from 'node:path';
import {SubmissionError} from '../errors.js';
import {chooseSolution, doubt, findChosen, usesOf} from './choose.js';
import type {Choice, SourceFile, SubmissionContents} from './contents.js';
import {areOfSeveralStudents} from './layouts/table.js';
import type {Finding} from './recognize.js';
import {search, type SearchOptions} from './search.js';
import {isSolution, solutionOf} from './solutions.js';
import {allStarters, essenceOf, starterHeaderIn, type Starter} from './starters.js';
import {partsThatCount, type Submission} from './submission.js';

/**
 * Finds what counts in a submission. Archives are unpacked into `scratch`. `choice` has what the teacher has chosen:
 * files, each perhaps as FILE=PLACE, and an attempt. In place of a guess, a SubmissionError says how to choose.
 */
export const unpackSubmission = async (
	submission: Submission,
	{choice: uses = [], ...options}: SearchOptions & {choice?: string[]},
): Promise<SubmissionContents> => {
	const {label, attempts} = submission;
	const parts = partsThatCount(submission, uses);
	const starters = await allStarters();
	const findings = await search({...submission, parts}, options);
	const guess = findings.filter(each => each.kind === 'tree').find(({isGuess}) => isGuess);
	if (guess !== undefined) {
		return guess;
	}

	if (areOfSeveralStudents(findings.map(({name}) => name))) {
		throw new SubmissionError(
			"It holds several students' work.",
			'Grade it as a download of its own, and --remove this row.',
		);
	}

	const picks = uses.filter(use => !attempts.includes(use)).map(use => pickOf(use, findings, label));
	const chosen = picks.map(({finding}) => finding);
	const choice = {
		label,
		chosen: [...uses.filter(use => attempts.includes(use)), ...chosen.map(({name}) => name)],
		places: new Map(picks.flatMap(({finding, place}) => (place === undefined ? [] : [[finding.name, place]]))),
	};
	const chosenSolution = chosen.filter(each => isSolution(each));
	const otherAttempts = attempts.filter(each => each !== parts[0]?.attempt);
	const solution =
		chosenSolution.length > 0 ? chosenSolution : chooseSolution(findings, starters, choice, otherAttempts).findings;
	const whole = solution.find(each => each.kind === 'image' || each.kind === 'tree');
	if (whole !== undefined && solution.length === 1) {
		return whole;
	}

	const classFiles = solution.filter(each => each.kind === 'source');
	if (whole !== undefined || classFiles.length > 1) {
		const ways = solution.map(({name}) => [name]);
		throw doubt('The chosen files cannot be graded together.', label, ways);
	}

	const patches = solution.filter(each => each.kind === 'patch');
	const others = withOneOfEachHeader(otherSources(findings, solution, choice, starters), choice, starters);
	const sources = [...classFiles, ...others];
	return patches.length > 0
		? {kind: 'patch', patches, files: sources, choice}
		: {kind: 'files', files: sources, choice};
};

/** A file's own name may have an equals sign too. */
const pickOf = (use: string, findings: Finding[], label: string): {finding: Finding; place?: string} => {
	const [, file = use, place] = findings.some(({name}) => name.endsWith(use)) ? [] : (/^(.+)=(.+)$/s.exec(use) ?? []);
	return {finding: findChosen(file, findings, label), place};
};

/** Returns the further source files of a solution. One that lies nearer to a test program or a rival is theirs. */
const otherSources = (
	findings: Finding[],
	solution: Finding[],
	{chosen}: Choice,
	starters: Starter[],
): SourceFile[] => {
	const programs = findings.filter(each => each.kind === 'program');
	const rivals = findings.filter(
		each => chosen.length > 0 && isSolution(each) && !each.isAside && !solutionOf([each], starters).isUntouched,
	);
	const belongs = ({name, text}: SourceFile): boolean => {
		const owners = starterHeaderIn(text) === undefined ? [...rivals, ...programs] : rivals;
		return chosen.includes(name) || nearness(name, solution) >= nearness(name, owners);
	};

	return findings
		.filter(each => each.kind === 'source')
		.filter(each => each.replaces !== 'class' && belongs(each))
		.map(each => ({
			...each,
			isForTests: programs.some(({text}) => text.includes(`"${path.basename(each.name)}"`)),
		}));
};

/** Returns the most folders that a path has in common with any of the findings. */
const nearness = (name: string, findings: Finding[]): number => {
	const folders = path.dirname(name).split('/');
	const shared = (other: string): number =>
		folders.filter((_, index) => other.startsWith(`${folders.slice(0, index + 1).join('/')}/`)).length;
	return Math.max(0, ...findings.map(each => shared(each.name)));
};

const withOneOfEachHeader = (files: SourceFile[], choice: Choice, starters: Starter[]): SourceFile[] => {
	const {label, chosen} = choice;
	const headers = (['runqueue', 'entity'] as const).flatMap(header => {
		const all = files.filter(({replaces}) => replaces === header);
		const picked = all.filter(({name}) => chosen.includes(name));
		const changed = all.filter(({text}) => !starters.some(({essences}) => essences.has(essenceOf(text))));
		const versions = picked.length > 0 ? picked : changed;
		if (new Set(versions.map(({text}) => essenceOf(text))).size > 1) {
			const names = versions.map(({name}) => name);
			const kept = usesOf(choice).filter(name => !names.includes(name));
			const ways = names.map(name => [...kept, name]);
			throw doubt(`It is unclear which counts: ${names.join(', ')}.`, label, ways);
		}

		return versions.slice(0, 1);
	});
	return [...headers, ...files.filter(({replaces}) => replaces === undefined)];
};
