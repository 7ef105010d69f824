import fs from 'node:fs';
import path from 'node:path';
import {readRecord, recordFile} from '../../kernel-patch/revert/record.js';
import {readTree} from '../../kernel-patch/source/tree.js';
import {displayPath} from '../host/paths.js';
import {readBuildRecord} from './build-record.js';

/** Resolves to the source of the build in `out`, if that is a tree with the starter, and so a student's own work. */
export const startedTreeOf = async (out: string): Promise<string | undefined> => {
	const source = (await readBuildRecord(out))?.request.source;
	const hasRecord = source !== undefined && fs.existsSync(path.join(source, recordFile));
	return hasRecord && (await readRecord(await readTree(source)))?.starter ? displayPath(source) : undefined;
};
