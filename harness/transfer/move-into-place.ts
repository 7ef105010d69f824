import fs from 'node:fs';
import path from 'node:path';

/**
 * Moves a file or a folder to `destination`, which is relative to the working folder. Files are replaced and
 * folders merged. If anything is in the way, or a link would lead outside, it throws before it changes anything.
 */
export const moveIntoPlace = (arrived: string, destination: string): void => {
	const inside = fs.statSync(arrived).isDirectory()
		? fs.readdirSync(arrived, {recursive: true, encoding: 'utf8'})
		: [];
	const moves = ['', ...inside].map(name => {
		const from = path.join(arrived, name);
		return {from, to: path.join(destination, name), isFolder: fs.statSync(from).isDirectory()};
	});
	for (const {to, isFolder} of moves) {
		checkDestination(to, isFolder);
	}

	for (const {from, to, isFolder} of moves) {
		fs.mkdirSync(isFolder ? to : path.dirname(to), {recursive: true});
		if (!isFolder) {
			fs.renameSync(from, to);
		}
	}
};

const checkDestination = (destination: string, isFolder: boolean): void => {
	if (destination === '.' && isFolder) {
		return;
	}

	checkDestination(path.dirname(destination), true);
	// A symlink at a file's destination is replaced, and not followed.
	const stats = fs.lstatSync(destination, {throwIfNoEntry: false});
	const target = isFolder && stats?.isSymbolicLink() ? fs.realpathSync(destination) : destination;
	if (path.relative('.', target).split(path.sep)[0] === '..') {
		throw new Error(`${destination} is a link that leads outside the working folder`);
	}

	if (stats !== undefined && fs.lstatSync(target).isDirectory() !== isFolder) {
		throw new Error(
			`${destination} is ${isFolder ? 'a file here, and a folder' : 'a folder here, and a file'} in the guest`,
		);
	}
};
