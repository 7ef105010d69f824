import {quote} from 'shlex';
import {functionsMissingFrom} from '../../check/functions.js';
import {SubmissionError} from '../errors.js';
import type {Choice} from './contents.js';
import type {Finding} from './recognize.js';
import {isSolution, solutionsAmong, type Solution} from './solutions.js';
import {essenceOf, isForOldLine, type Starter} from './starters.js';

/** Finds the file that a value of `--use` means: the one with that path, or the only one whose path ends so. */
export const findChosen = (file: string, findings: Finding[], label: string): Finding => {
	const matches = [
		findings.filter(({name}) => name === file),
		findings.filter(({name}) => name.endsWith(`/${file}`)),
		findings.filter(({name}) => name.endsWith(file)),
	].find(each => each.length > 0);
	const [match, ...others] = matches ?? [];
	if (match === undefined || others.length > 0) {
		const names = (matches ?? findings.filter(each => isSolution(each))).map(({name}) => [name]);
		const cause = `The chosen ${file} ${match === undefined ? 'is not in it' : 'matches several of its files'}.`;
		throw doubt(cause, label, [...names, ['']]);
	}

	if (match.kind !== 'source' && !isSolution(match)) {
		const cause = match.kind === 'unreadable' ? `cannot be read: ${match.reason}` : 'is no part of a solution';
		throw doubt(`The chosen ${match.name} ${cause}.`, label, [['']]);
	}

	return match;
};

/** Returns the one solution that a submission plainly holds. If that takes a guess, it throws instead. */
export const chooseSolution = (
	findings: Finding[],
	starters: Starter[],
	choice: Choice,
	otherAttempts: string[],
): Solution => {
	const candidates = (isAside: boolean): Solution[] =>
		solutionsAmong(
			findings.filter(each => isSolution(each) && Boolean(each.isAside) === isAside),
			starters,
		);
	const ask = (cause: string, solutions: Solution[]): SubmissionError =>
		doubt(cause, choice.label, [
			...solutions.map(each => [...usesOf(choice), ...namesOf(each)]),
			...otherAttempts.map(attempt => [attempt]),
		]);

	const all = candidates(false);
	const unreadable = findings.find(each => each.kind === 'unreadable' && !each.isAside);
	if (unreadable?.kind === 'unreadable') {
		throw ask(`${unreadable.name} cannot be read: ${unreadable.reason.replace(/\.$/, '')}.`, all);
	}

	const worked = all.filter(({isUntouched}) => !isUntouched);
	const [best, ...rivals] = withoutNeedless(worked, starters).sort((a, b) => rankOf(a) - rankOf(b));
	if (best !== undefined && rivals.every(rival => agree(best, rival)) && !hasTwoOfAKind(rivals)) {
		return best;
	}

	if (best !== undefined) {
		throw ask(`It is unclear which counts: ${listOf(worked.map(each => namesOf(each).join(' + ')))}.`, worked);
	}

	// An untouched starter earns nothing, so it counts only if the student's work cannot be anywhere else.
	const aside = candidates(true).filter(({isUntouched}) => !isUntouched);
	const hasLooseCode = findings.some(
		each => each.kind === 'source' && each.replaces === undefined && /\baufair_\w+\(/.test(each.text),
	);
	const [untouched] = all.sort((a, b) => rankOf(a) - rankOf(b));
	if (untouched !== undefined && aside.length === 0 && !hasLooseCode && !hasTwoOfAKind(all)) {
		return untouched;
	}

	const held = findings.length === 0 ? 'It is empty.' : `It has ${listOf(findings.map(({name}) => name))}.`;
	throw ask(`It holds no finished aufair.c, patch, kernel tree or kernel image. ${held}`, [...aside, ...all]);
};

/** The values of --use that make this choice. Each way to settle a further doubt repeats them. */
export const usesOf = ({chosen, places}: Choice): string[] =>
	chosen.map(name => (places.has(name) ? `${name}=${places.get(name)}` : name));

/** Returns the error for a doubt, with one line for each way to settle it. */
export const doubt = (cause: string, label: string, ways: string[][]): SubmissionError => {
	const options = ways.slice(0, 10).map(files => files.map(file => `--use ${quote(`${label}=${file}`)}`).join(' '));
	const lead = options.length > 1 ? 'Settle it with one of:' : 'Settle it with:';
	return new SubmissionError(cause, options.length > 0 ? [lead, ...options].join('\n  ') : undefined);
};

const namesOf = ({findings}: Solution): string[] => findings.map(({name}) => name);

const listOf = (names: string[]): string =>
	names.slice(0, 10).join(', ') + (names.length > 10 ? ` and ${names.length - 10} more` : '');

const kindOf = ({findings}: Solution): Finding['kind'] => findings[0].kind;

/** Of solutions that agree on the class, the one that can hold the most besides comes first. */
const rankOf = (solution: Solution): number => ['tree', 'patch', 'source'].indexOf(kindOf(solution));

const hasTwoOfAKind = (solutions: Solution[]): boolean =>
	new Set(solutions.map(each => kindOf(each))).size < solutions.length;

const agree = (a: Solution, b: Solution): boolean =>
	kindOf(a) !== kindOf(b) &&
	a.classTexts.some(text => b.classTexts.some(other => essenceOf(text) === essenceOf(other)));

/** An image is taken to be built from the source beside it. It counts in its place if aufair cannot run that. */
const withoutNeedless = (solutions: Solution[], starters: Starter[]): Solution[] => {
	const images = solutions.filter(each => kindOf(each) === 'image');
	const sources = solutions.filter(each => kindOf(each) !== 'image');
	const cannotBuild = (text: string): boolean =>
		isForOldLine(text, starters) && functionsMissingFrom(text).length > 0;
	const isHopeless = ({classTexts}: Solution): boolean =>
		classTexts.length > 0 && classTexts.every(text => cannotBuild(text));
	return images.length > 0 && sources.every(each => isHopeless(each)) ? images : sources;
};
