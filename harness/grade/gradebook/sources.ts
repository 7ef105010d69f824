/**
 * Lays out source files for plagiarism detectors: NAME/source/ for each submission, and the references beside them.
 * JPlag looks for its `--subdirectory` in the base code too, and stops at the first folder that lacks it.
 */
import fs from 'node:fs';
import path from 'node:path';

/** The contents of files, as Latin-1, by their paths in the kernel tree. */
type Files = ReadonlyMap<string, string>;

export const sourceFolder = 'source';

/** The folders of aufair's own code. The second is named like a student's, so that a pattern for those takes it too. */
export const referenceFolders = {starter: 'starter', answer: 'aufair-answer'};

export type References = Record<keyof typeof referenceFolders, Files>;

/** Replaces the source files in a submission's folder. */
export const writeSources = (folder: string, own: Files): void => {
	const root = path.resolve(folder, sourceFolder);
	fs.rmSync(root, {recursive: true, force: true});
	fs.mkdirSync(root, {recursive: true});
	for (const [name, contents] of own) {
		// Resolving the name from the root directory first keeps any `..` in it from leading out of the folder.
		const file = path.join(root, path.resolve('/', name));
		fs.mkdirSync(path.dirname(file), {recursive: true});
		fs.writeFileSync(file, contents, 'latin1');
	}
};

/** Gives an empty source folder to each submission without one, such as an image or one that has left the class. */
export const completeSourceLayout = (gradesFolder: string): void => {
	for (const entry of fs.readdirSync(gradesFolder, {withFileTypes: true}).filter(each => each.isDirectory())) {
		try {
			fs.mkdirSync(path.join(gradesFolder, entry.name, sourceFolder), {recursive: true});
		} catch {
			// One folder that cannot be written must not fail the others' grades.
		}
	}
};
