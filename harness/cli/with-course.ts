import fs from 'node:fs';
import path from 'node:path';
import {findCourseFile} from '../course/find.js';
import type {Course} from '../course/read.js';
import {defaultOut, displayPath} from '../host/paths.js';
import {printNotice} from './print-notice.js';

type Options = {
	weights?: number;
	slice?: number;
	policy?: number;
	linux?: string;
	source?: string;
	revert?: true;
	out?: string;
};

/** These commands have no use for the numbers. A trace has its own. */
const withoutNumbers = ['doctor', 'replay', 'init'];

/** These weigh the course against what the gradebook remembers, and then say what they use. */
const withGradebook = ['grade', 'export'];

/** Adds the course file, if there is one, and takes from it the numbers that the options leave open. */
export const withCourse = async <T extends Options>(command: string, options: T): Promise<T & {course?: Course}> => {
	const file = withoutNumbers.includes(command) || options.revert ? undefined : findCourseFile();
	if (file === undefined) {
		return options;
	}

	const course = await (await import('../course/read.js')).readCourse(file);
	if (withGradebook.includes(command)) {
		printNotice(`The course is ${displayPath(file)}.`);
		// Work in a folder below the course goes into the course's gradebook, if only that one exists.
		const out = path.join(path.dirname(file), defaultOut);
		const hasGrades = (folder: string): boolean => fs.existsSync(path.join(folder, 'grades'));
		const isElsewhere = options.out === defaultOut && !hasGrades(defaultOut) && hasGrades(out);
		return {...options, course, ...(isElsewhere && {out})};
	}

	const {numbers} = course;
	const {weights = numbers.weights, slice = numbers.slice, policy = numbers.policy} = options;
	// A given tree is of its own line.
	const {linux = options.source === undefined ? numbers.linux : undefined} = options;
	const {describeNumbers} = await import('../grade/numbers.js');
	const used = describeNumbers({weights, slice, policy, linux: linux ?? numbers.linux});
	const despite = used === describeNumbers(numbers) ? 'From' : 'From the options and';
	printNotice(`${despite} ${displayPath(file)}: ${used}.`);
	return {...options, weights, slice, policy, linux, course};
};
