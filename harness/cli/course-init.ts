import fs from 'node:fs';
import {courseFile} from '../course/find.js';
import {formatCourse} from '../course/format.js';
import {courseOf} from '../course/read.js';
import {InputError} from '../errors.js';
import {describeNumbers} from '../grade/numbers.js';
import {readRubricFile} from '../grade/rubric.js';
import {writeOutput} from '../host/named-output.js';
import {exitStatus} from '../status.js';

export default async function courseInit({rubric, ...values}: {rubric?: string}): Promise<number> {
	const course = await courseOf({...values, rubric: rubric && readRubricFile(rubric)});
	if (fs.lstatSync(courseFile, {throwIfNoEntry: false}) !== undefined) {
		throw new InputError(`${courseFile} exists. Edit it, or move it away to start again.`);
	}

	await writeOutput(courseFile, [await formatCourse(course)]);
	console.log(`Wrote ${courseFile}: ${describeNumbers(course.numbers)}.`);
	console.log('Edit it as you like. `aufair course handout` then writes what students get.');
	return exitStatus.success;
}
