import {additions, byPath} from './changes.js';
import {combined, reversed, withChanges, type Change} from './edits/change.js';
import {formatDiff} from './edits/diff.js';
import {PatchError} from './errors.js';
import {contentsOf} from './lines/line.js';
import {resolveParameters, type Parameters} from './parameters.js';
import {recordChange, recordOf} from './revert/record.js';
import {planRemoval, type Removal} from './revert/removal.js';
import {installedParameters} from './source/installed-parameters.js';
import {readFolder, readTree, type Tree} from './source/tree.js';
import {undoInterruptedChanges, writeChanges} from './source/write.js';
import {exampleTest, exampleTestFile} from './templates/example-test.js';
import {formatMessage, seriesMessages, starterMessage, wholeMessage} from './templates/commit-message.js';

export type PatchOptions = Partial<Parameters> & {
	/** The kernel tree, as a folder or a tar archive. */
	source: string;
	/** Whether to generate the starter, which leaves the exercise to the student, instead of the whole class. */
	starter?: boolean;
};

export type PatchSummary = {
	/** The tree's kernel version. */
	release: string;
	parameters: Parameters;
	/** The paths that the patch touches. */
	files: string[];
};

export type RevertOptions = {
	source: string;
	/** The same release without AUFAIR, as a folder or a tar archive. With this, .aufair-patch.json is not used. */
	base?: string;
};

/** Describes what `apply()` or `revert()` did to a folder. */
export type ChangeSummary = PatchSummary & {
	/** Whether the folder had AUFAIR before. */
	wasPatched: boolean;
	/**
	 * This is set if files were restored from an unpatched tree. `from` names that tree, and `savedAs` is the patch
	 * that holds everything that was overwritten.
	 */
	restored?: {from: string; savedAs: string};
};

/** Generates the patch for a tree, which it leaves untouched. */
export const generate = async (options: PatchOptions): Promise<PatchSummary & {patch: Buffer}> => {
	const tree = await readTree(options.source);
	const parameters = resolveParameters(options, tree.line);
	const example = options.starter ? [{path: exampleTestFile, before: undefined, after: exampleTest}] : [];
	const changes = [...additions(tree, parameters, contentsOf(tree.line, options.starter)), ...example];
	const message = options.starter ? starterMessage(parameters) : wholeMessage(parameters);
	return {...summarize(tree, parameters, changes), patch: bytesOf(formatMessage(message), changes)};
};

/** Generates the whole class as a series of patches for `git am`, named as `git format-patch` would name them. */
export const generateSeries = async (
	options: Omit<PatchOptions, 'starter'>,
): Promise<PatchSummary & {patches: Array<{name: string; patch: Buffer}>}> => {
	const tree = await readTree(options.source);
	const parameters = resolveParameters(options, tree.line);
	const prefixes = tree.line.series.map(contents => additions(tree, parameters, contents));
	const patches = seriesMessages(parameters).map((message, index) => {
		const changes = byPath(combined([...reversed(prefixes[index - 1] ?? []), ...(prefixes[index] ?? [])]));
		return {
			name: `000${index + 1}-${message.subject.replaceAll(/\W+/g, '-')}.patch`,
			patch: bytesOf(formatMessage(message, `PATCH ${index + 1}/${prefixes.length}`), changes),
		};
	});
	return {...summarize(tree, parameters, prefixes.at(-1) ?? []), patches};
};

const bytesOf = (message: string, changes: Change[]): Buffer => Buffer.from(message + formatDiff(changes), 'latin1');

/**
 * Adds AUFAIR to a folder, or upgrades the version that it has, and records the edits in .aufair-patch.json. On failure
 * the folder is left unchanged.
 */
export const apply = async (options: PatchOptions & RevertOptions): Promise<ChangeSummary> => {
	undoInterruptedChanges(options.source);
	const tree = await readFolderTree(options.source);
	const installed = installedParameters(tree);
	const {
		weights = installed?.weights,
		slice = installed?.slice,
		policy = installed?.policy,
		starter = false,
	} = options;
	const parameters = resolveParameters({weights, slice, policy}, tree.line);
	const removal = installed && (await planRemoval(tree, installed, {base: options.base, upgradeTo: {starter}}));
	const unpatched = {...tree, files: withChanges(tree.files, removal?.changes ?? [])};
	const example = starter ? await replaceExample(tree, undefined, exampleTest) : [];
	const added = [...additions(unpatched, parameters, contentsOf(tree.line, starter)), ...example];
	const record = await recordChange(tree, recordOf(unpatched, parameters, starter));
	const changes = combined([...(removal?.changes ?? []), ...added]);
	if (changes.length === 0 && record.before === record.after) {
		throw new PatchError(`${tree.origin} is already patched, and this version would change nothing.`);
	}

	writeChanges(tree.origin, [...(removal?.saved ? [removal.saved.change] : []), ...changes, record]);
	return {...summarize(tree, parameters, added), ...outcomeOf(removal)};
};

/** Removes AUFAIR from a folder, whichever version put it there. On failure the folder is left unchanged. */
export const revert = async ({source, base}: RevertOptions): Promise<ChangeSummary> => {
	const undone = undoInterruptedChanges(source);
	const tree = await readFolderTree(source);
	const parameters = installedParameters(tree);
	if (parameters === undefined && undone.length > 0) {
		return {release: tree.release, parameters: resolveParameters({}, tree.line), files: undone, wasPatched: true};
	}

	if (parameters === undefined) {
		throw new PatchError(`${tree.line.classFile}: missing, so ${source} has no AUFAIR to revert.`);
	}

	const removal = await planRemoval(tree, parameters, {base});
	removal.changes.push(...(await replaceExample(tree, exampleTest, undefined)));
	const record = await recordChange(tree, undefined);
	writeChanges(tree.origin, [...(removal.saved ? [removal.saved.change] : []), ...removal.changes, record]);
	return {...summarize(tree, parameters, removal.changes), ...outcomeOf(removal)};
};

/** The example test is the student's to edit or delete, so no record has it. It changes only if it is as `before`. */
const replaceExample = async (tree: Tree, before: string | undefined, after: string | undefined): Promise<Change[]> => {
	const current = (await readFolder(tree.origin, [exampleTestFile])).get(exampleTestFile)?.toString('latin1');
	return current === before ? [{path: exampleTestFile, before, after}] : [];
};

const outcomeOf = (removal: Removal | undefined): Pick<ChangeSummary, 'wasPatched' | 'restored'> => ({
	wasPatched: removal !== undefined,
	...(removal?.saved && {restored: {from: removal.saved.base, savedAs: removal.saved.change.path}}),
});

const readFolderTree = async (source: string): Promise<Tree> => {
	const tree = await readTree(source);
	if (!tree.isFolder) {
		throw new PatchError(`${source} is an archive, and only a folder can be changed in place. Unpack it first.`);
	}

	return tree;
};

const summarize = ({release}: Tree, parameters: Parameters, changes: Change[]): PatchSummary => ({
	release,
	parameters,
	files: changes.map(({path}) => path),
});
