/** Gathers the gradebooks of several shards into one. */
import fs from 'node:fs';
import path from 'node:path';
import {isDeepStrictEqual} from 'node:util';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {claimFolder} from '../host/output-folder.js';
import {
	gradesFolderIn,
	matcher,
	objectionTo,
	readRecord,
	referenceFolders,
	settleWith,
	stateAfter,
	StudentFolder,
	updateGradebook,
	withGradebookLock,
	withEntries,
	type Decisions,
	type Entry,
	type Gradebook,
	type GradebookRecord,
	type Settings,
	type SettingsOptions,
} from './gradebook/index.js';
import {readJudgement} from './judgement.js';
import {areSameNumbers, describeNumbers, type Numbers} from './numbers.js';

type Options = SettingsOptions & Decisions & {out: string; listener: Listener};

type Source = GradebookRecord & {folder: string};

/** Each shard is an output folder, or the folder `grades` in one. What `out` has already counts as one more. */
export const merge = async (shards: string[], options: Options): Promise<Gradebook> => {
	const {listener} = options;
	const folder = gradesFolderIn(options.out);
	const folders = shards.map(shard => gradesFolderOf(shard));
	return withGradebookLock(options.out, listener, async () => {
		const [own, ...others] = [folder, ...folders].map(each => ({...readRecord(each), folder: each}));
		const sources = [own as Source, ...others];
		const before = sources.reduce<Entry[]>((all, {students}) => withEntries(all, students), []);
		const stored = {...sharedBy(others, options), ...definedIn(own?.settings)};
		const settings = settleWith(options, {settings: stored, students: before});
		requireNumbers(others, settings.numbers);

		const students = before.map(entry => ({...entry, isElsewhere: undefined}));
		const state = stateAfter(options, {settings, students, before, folders: [folder, ...folders], listener});
		const origins = originsOf(state.students, sources, settings.numbers);
		await claimFolder(folder);
		for (const [name, origin] of [...referencesIn(folders), ...origins]) {
			await new StudentFolder(path.join(folder, name), text => listener({type: 'note', text})).copyFrom(origin);
		}

		return updateGradebook(folder, state, listener, async () => undefined);
	});
};

const gradesFolderOf = (shard: string): string => {
	const folder = [gradesFolderIn(shard), shard].find(each => fs.existsSync(path.join(each, 'grades.csv')));
	if (folder === undefined) {
		throw new InputError(`${shard} holds no grades.`);
	}

	return folder;
};

const definedIn = (settings: Partial<Settings> = {}): Partial<Settings> =>
	Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));

/** The shards' settings serve where neither the options, nor a course file, nor the merged gradebook has any. */
const sharedBy = (shards: Source[], options: Options): Partial<Settings> => {
	const [first, ...others] = shards.filter(({settings}) => settings.rubric !== undefined);
	for (const key of ['rubric', 'tests'] as const) {
		const other = others.find(({settings}) => !isDeepStrictEqual(settings[key], first?.settings[key]));
		if (other !== undefined && options[key] === undefined && options.course === undefined) {
			throw new InputError(`${first?.folder} and ${other.folder} differ in --${key}. Say which counts.`);
		}
	}

	return (first ?? shards.find(({settings}) => settings.numbers !== undefined) ?? shards[0])?.settings ?? {};
};

const requireNumbers = (shards: Source[], wanted: Numbers): void => {
	for (const {
		folder,
		settings: {numbers = wanted},
	} of shards) {
		if (!areSameNumbers(numbers, wanted)) {
			throw new InputError(
				`${folder} was judged with ${describeNumbers(numbers)}, and the rest with ` +
					`${describeNumbers(wanted)}. Grade that shard again with --rejudge.`,
			);
		}
	}
};

const referencesIn = (folders: string[]): Array<[string, string]> =>
	Object.values(referenceFolders).flatMap(name => {
		const origin = folders.map(folder => path.join(folder, name)).findLast(each => fs.existsSync(each));
		return origin === undefined ? [] : [[name, origin]];
	});

/**
 * Finds the folder with the judgement of each student's latest hand-in. Of several, one with a score comes first, and
 * then the latest.
 */
const originsOf = (students: Entry[], sources: Source[], numbers: Numbers): Map<string, string> => {
	const finders = sources.map(source => ({folder: source.folder, find: matcher(source.students, students)}));
	const originOf = (student: Entry): string | undefined =>
		finders
			.flatMap(({folder: grades, find}) => {
				const entry = find(student);
				const folder = entry && path.join(grades, entry.slug);
				const judgement = folder === undefined ? undefined : readJudgement(folder);
				if (entry === undefined || judgement === undefined || objectionTo(judgement, student, numbers)) {
					return [];
				}

				const isExact = judgement.handIn !== undefined;
				return {
					folder,
					rank:
						[isExact, isExact && !judgement.notGraded, !entry.isElsewhere].map(Number).join('') +
						entry.seen,
				};
			})
			.sort((a, b) => a.rank.localeCompare(b.rank))
			.at(-1)?.folder;
	return new Map(
		students.flatMap(student => {
			const origin = originOf(student);
			return origin === undefined ? [] : [[student.slug, origin]];
		}),
	);
};
