import path from 'node:path';
import {courseFile} from '../course/find.js';
import {writeHandout} from '../course/handout.js';
import type {Course} from '../course/read.js';
import {InputError} from '../errors.js';
import {displayPath} from '../host/paths.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';

type Options = {course?: Course; source?: string; out: string};

export default async function courseHandout({course, source, out}: Options): Promise<number> {
	if (course === undefined) {
		throw new InputError(
			`There is no ${courseFile} in this folder or above it. Write one with: aufair course init`,
		);
	}

	const folder = path.join(out, 'handout');
	const names = await withDisplay(async ({listener}) => writeHandout(course, {folder, source, listener}));
	console.log(`Give students the folder ${displayPath(folder)}. It has ${names.join(', ')}.`);
	return exitStatus.success;
}
