/** Finds the unpatched files for a tree that has no record of its patch. */
import fs from 'node:fs';
import {execa} from 'execa';
import {PatchError} from '../errors.js';
import {debianSource} from '../lines/index.js';
import {readTree, releaseOf, type Tree} from '../source/tree.js';

export type UnpatchedFiles = {
	/** Messages call the origin of the files by this name. */
	name: string;
	files: ReadonlyMap<string, string>;
};

const aufair = /aufair/i;

/** The files of a tree that AUFAIR has added or changed. */
export const patchedPaths = ({files}: Pick<Tree, 'files'>): string[] =>
	[...files].filter(([name, text]) => aufair.test(name) || aufair.test(text)).map(([name]) => name);

/**
 * Reads the files from the `given` tree or archive. Without one, it tries the tree's git history, and then Debian's
 * archive of the same release.
 */
export const findUnpatchedFiles = async (tree: Tree, given: string | undefined): Promise<UnpatchedFiles> => {
	const archive = debianSource(tree.line.name);
	const readBase = async (name: string): Promise<UnpatchedFiles> => ({name, files: (await readTree(name)).files});
	const usual = [
		async () => fromGit(tree),
		async () => (fs.existsSync(archive) ? readBase(archive) : `${archive} is not installed`),
	];
	const reasons = [];
	for (const source of given === undefined ? usual : [async () => readBase(given)]) {
		const base = await source();
		const problem = typeof base === 'string' ? base : problemWith(base, tree);
		if (typeof base !== 'string' && problem === undefined) {
			return base;
		}

		reasons.push(`  ${problem}.`);
	}

	const cause = `${tree.origin} was patched by another version or edited since, and needs its unpatched files.`;
	const release = pointReleaseOf(tree.origin, tree.files);
	const advice = `Name a folder or an archive with plain Linux ${release}: --base PATH`;
	throw new PatchError([given === undefined ? cause : 'This --base cannot be used.', ...reasons, advice].join('\n'));
};

// Before 3.0, a point release had a fourth number.
const pointReleaseOf = (origin: string, files: UnpatchedFiles['files']): string => {
	const makefile = files.get('Makefile');
	return releaseOf(origin, makefile) + (/^EXTRAVERSION *= *(\.\d+)/m.exec(makefile ?? '')?.[1] ?? '');
};

const problemWith = (base: UnpatchedFiles, tree: Tree): string | undefined => {
	const release = pointReleaseOf(base.name, base.files);
	if (release !== pointReleaseOf(tree.origin, tree.files)) {
		return `${base.name} is Linux ${release}`;
	}

	const [patched] = patchedPaths(base);
	if (patched !== undefined) {
		return `${base.name} has AUFAIR too, in ${patched}`;
	}

	const absent = patchedPaths(tree).find(name => !aufair.test(name) && !base.files.has(name));
	return absent === undefined ? undefined : `${base.name} has no ${absent}`;
};

/**
 * Reads the files from HEAD or, if that has AUFAIR, from the last commit before AUFAIR was added. Resolves to a reason
 * if there is no such commit.
 */
const fromGit = async (tree: Tree): Promise<UnpatchedFiles | string> => {
	const git = async (...args: string[]): Promise<string | undefined> => {
		const {failed, timedOut, stdout} = await execa('git', ['-C', tree.origin, ...args], {
			encoding: 'latin1',
			stripFinalNewline: false,
			stdin: 'ignore',
			reject: false,
			timeout: 120_000,
		});
		if (timedOut) {
			throw new PatchError(`git ${args[0]} did not answer within 120 s in ${tree.origin}. Try with --base.`);
		}

		return failed ? undefined : stdout;
	};

	const paths = patchedPaths(tree);
	for (let revision = 'HEAD'; ;) {
		const commit = (await git('rev-parse', '--verify', '--short', revision))?.trim();
		const files = new Map<string, string>();
		for (const name of commit === undefined ? [] : ['Makefile', ...paths]) {
			const text = await git('cat-file', 'blob', `${commit}:./${name}`);
			if (text !== undefined) {
				files.set(name, text);
			}
		}

		if (!files.has('Makefile')) {
			return revision === 'HEAD' ? 'It is not kept in git' : 'Its git history has no commit without AUFAIR';
		}

		const patched = patchedPaths({files});
		if (patched.length === 0) {
			return {name: `git commit ${commit}`, files};
		}

		const latest = await git('log', '-1', '--first-parent', '--format=%H', `${commit}`, '--', ...patched);
		revision = `${latest?.trim()}^`;
	}
};
