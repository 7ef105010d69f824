import test from 'ava';
import {findTool} from '../../host/requirements.js';

/**
 * Returns `declare` if the test can run here, and otherwise a function that declares it as skipped, with the reason.
 */
export const testIf = (canRun, reason, declare = test) =>
	canRun ? declare : (title, body) => test.skip(`${title} (${reason})`, body);

export const testWith = (tool, title, body) =>
	testIf(findTool(tool), `${tool} is not installed`, test.serial)(title, body);
