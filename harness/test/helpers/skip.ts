import test from 'ava';
import {findTool} from '../../host/requirements.js';

/** `declare` if a test can run here. Else its stand-in, which shows the test as skipped, with the reason. */
export const testIf = (canRun, reason, declare = test) =>
	canRun ? declare : (title, body) => test.skip(`${title} (${reason})`, body);

export const testWith = (tool, title, body) =>
	testIf(findTool(tool), `${tool} is not installed`, test.serial)(title, body);
