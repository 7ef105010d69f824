import type {Line} from './line.js';
import {linux2634} from './linux-2.6.34/index.js';
import {linux612} from './linux-6.12/index.js';

export const lines: readonly Line[] = [linux612, linux2634];

/** The line of a release as `uname -r` prints it. 6.12.9 and 6.12-rc1 are 6.12; 6.120 is not. */
export const lineOf = (release: string): Line | undefined =>
	lines.find(({name}) => release.startsWith(name) && !/\d/.test(release.charAt(name.length)));
