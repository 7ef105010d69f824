/**
 * `--apply` leaves a record of its edits in the tree, so that any later version can undo them without the templates
 * that made them. Version 1 of the record must stay readable, and its hooks must keep their meaning.
 */
import {createHash} from 'node:crypto';
import {z} from 'zod';
import {byPath, filesFor, hooksFor, required} from '../changes.js';
import type {Change} from '../edits/change.js';
import {revertHook} from '../edits/hook.js';
import {PatchError} from '../errors.js';
import {contentsOf} from '../lines/line.js';
import type {Parameters} from '../parameters.js';
import {escapes} from '../source/archive-entries.js';
import {readFolder, type Tree} from '../source/tree.js';

export const recordFile = '.aufair-patch.json';

const pathInTree = z.string().refine(name => !escapes(name));
const place = z.object({within: z.string().optional(), find: z.string().min(1)});
const hookSchema = z.union([
	place.extend({above: z.string()}),
	place.extend({below: z.string()}),
	place.extend({replace: z.string().min(1)}),
]);

const recordSchema = z.object({
	format: z.literal('aufair-patch'),
	version: z.literal(1),
	starter: z.boolean(),
	/** The SHA-256 of each new file. */
	created: z.record(pathInTree, z.string()),
	/** The hooks of each edited file, in the order in which they were applied. */
	edited: z.record(pathInTree, z.array(hookSchema)),
});

export type PatchRecord = z.infer<typeof recordSchema>;

/** Returns the record of the edits that this version of aufair makes to a tree. */
export const recordOf = (tree: Tree, parameters: Parameters, starter: boolean): PatchRecord => {
	const {files, hooks} = contentsOf(tree.line, starter);
	return {
		format: 'aufair-patch',
		version: 1,
		starter,
		created: Object.fromEntries(filesFor(tree, files(parameters)).map(([path, text]) => [path, sha256(text)])),
		edited: Object.fromEntries(hooksFor(tree, hooks(parameters))),
	};
};

export const readRecord = async (tree: Tree): Promise<PatchRecord | undefined> => {
	const text = await recordText(tree);
	try {
		return text === undefined ? undefined : recordSchema.parse(JSON.parse(text));
	} catch {
		throw new PatchError(
			`${recordFile}: is damaged, or from a later version of aufair. ` +
				`Delete it in ${tree.origin}, or give --base.`,
		);
	}
};

/** Returns the change that writes a tree's record, or that deletes it if `record` is `undefined`. */
export const recordChange = async (tree: Tree, record: PatchRecord | undefined): Promise<Change> => ({
	path: recordFile,
	before: await recordText(tree),
	after: record && `${JSON.stringify(record, undefined, '\t')}\n`,
});

/** Returns the changes that undo a record. It refuses to delete anything that the generator did not write. */
export const undo = async (tree: Tree, {created, edited}: PatchRecord): Promise<Change[]> => {
	const bytes = await readFolder(tree.origin, Object.keys({...created, ...edited}));
	const current = {
		...tree,
		files: new Map([...bytes].map(([path, contents]) => [path, contents.toString('latin1')])),
	};
	const deleted = Object.entries(created).map(([path, digest]): Change => {
		const before = required(current, path);
		if (sha256(before) !== digest) {
			throw new PatchError(`${path}: differs from what aufair wrote. Reverting would lose those edits.`);
		}

		return {path, before, after: undefined};
	});
	const restored = hooksFor(current, edited).map(([path, hooks]): Change => {
		const before = required(current, path);
		return {path, before, after: hooks.reduceRight((source, hook) => revertHook(path, source, hook), before)};
	});
	return byPath([...deleted, ...restored]);
};

const recordText = async ({origin}: Tree): Promise<string | undefined> =>
	(await readFolder(origin, [recordFile])).get(recordFile)?.toString('latin1');

const sha256 = (text: string): string => createHash('sha256').update(text, 'latin1').digest('hex');
