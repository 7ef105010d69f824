import test from 'ava';
import {fakeTools} from './course.js';
import {testIf} from './skip.js';

/** ava.config.js sets AUFAIR_TRUST where no sandbox can start. */
export const testInSandbox = testIf(process.env.AUFAIR_TRUST !== '1', 'no sandbox can start here', test.serial);

/** The environment of a host that forbids the sandbox. */
export const withoutSandbox = t => ({
	PATH: `${fakeTools(t, {bwrap: 'echo no namespaces >&2; exit 1'})}:${process.env.PATH}`,
	AUFAIR_TRUST: '',
});
