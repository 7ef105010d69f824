import fs from 'node:fs';
import path from 'node:path';

export const courseFile = 'aufair.yml';

/** Returns the path of the course file in this folder or the nearest one above it. */
export const findCourseFile = (folder = process.cwd()): string | undefined => {
	const file = path.join(folder, courseFile);
	if (fs.existsSync(file)) {
		return file;
	}

	return path.dirname(folder) === folder ? undefined : findCourseFile(path.dirname(folder));
};
