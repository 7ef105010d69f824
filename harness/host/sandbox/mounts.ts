/** Builds the file system that a sandbox sees, as arguments for bubblewrap. */
import fs from 'node:fs';
import path from 'node:path';
import {isWithin} from '../paths.js';

/** What a command sees besides the system's programs. A path that does not exist is left out. */
export type View = {
	/** The compiler's files, wherever they are. */
	toolchain: string[];
	/** What must stay unseen even if it lies among the system's files. */
	hidden: string[];
	readable: string[];
	writable: string[];
	/** The working folder. It is empty, except for what the other fields put there. */
	cwd: string;
};

const system = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/etc/alternatives', '/etc/ld.so.cache'];

export const isInSystem = (file: string): boolean => system.some(folder => isWithin(folder, file));

export const mountArguments = ({toolchain, hidden, readable, writable, cwd}: View): string[] => {
	const tools = outermost(realPaths([...system, ...toolchain]));
	const covered = realPaths(hidden).filter(file => tools.some(folder => file !== folder && isWithin(folder, file)));
	const ways = existing([...system, ...toolchain, ...readable, ...writable]).flatMap(file => wayTo(file));
	return [
		...['--proc', '/proc', '--dev', '/dev', '--dir', cwd],
		// These come first. A mount then covers those that it has itself.
		...new Map(ways.map(step => [step.join(), step])).values(),
		...tools.map(file => ['--ro-bind', file, file]),
		...covered.map(file =>
			fs.statSync(file).isDirectory() ? ['--tmpfs', file] : ['--ro-bind', '/dev/null', file],
		),
		...realPaths(readable).map(file => ['--ro-bind', file, file]),
		...realPaths(writable).map(file => ['--bind', file, file]),
		// Files in a tmpfs would take memory that no process accounts for.
		...['/dev', ...covered, '/'].map(folder => ['--remount-ro', folder]),
		...['--chdir', cwd],
	].flat();
};

const existing = (files: string[]): string[] => files.filter(file => fs.existsSync(file));

const realPaths = (files: string[]): string[] => [
	...new Set(existing(files).map(file => fs.realpathSync.native(file))),
];

const outermost = (files: string[]): string[] =>
	files.filter(file => !files.some(folder => folder !== file && isWithin(folder, file)));

/** Lists the links and folders that a path passes through, so that it leads to the same file inside the sandbox. */
const wayTo = (file: string): string[][] => {
	const steps: string[][] = [];
	const parts = file.split('/');
	let current = path.isAbsolute(file) ? '/' : process.cwd();
	for (let part = parts.shift(); part !== undefined; part = parts.shift()) {
		const next = path.join(current, part);
		if (fs.lstatSync(next).isSymbolicLink()) {
			const target = fs.readlinkSync(next);
			steps.push(['--symlink', target, next]);
			parts.unshift(...target.split('/'));
			current = path.isAbsolute(target) ? '/' : current;
		} else {
			steps.push(...(part === '..' ? [['--dir', current]] : []));
			current = next;
		}
	}

	return steps;
};
