import fs from 'node:fs';
import path from 'node:path';

/**
 * Lists the source files of a kernel tree, as relative paths. What an earlier build left in the tree is omitted: kbuild
 * refuses a tree that has it, and make would take old objects for current ones.
 */
export const listSources = (root: string, folder = ''): string[] => {
	const entries = fs.readdirSync(path.join(root, folder), {withFileTypes: true});
	const names = new Set(entries.map(({name}) => name));
	return entries.flatMap(entry => {
		const name = folder === '' ? entry.name : `${folder}/${entry.name}`;
		if (buildOutput.test(name) || names.has(`.${entry.name}.cmd`)) {
			return [];
		}

		if (!entry.isDirectory()) {
			return [name];
		}

		return isOutputFolder(root, name) ? [] : listSources(root, name);
	});
};

const buildOutput = new RegExp(
	[
		String.raw`^(\.git|\.pc|\.config.*|\.version|\.tmp_.*|vmlinux.*|System\.map|Module\.symvers|modules\..*)$`,
		String.raw`^(\.aufair-patch\.json|\.aufair(-pending|-mirror)?|aufair-objects|aufair-removed.*\.patch)$`,
		'^(include/config|include/generated|arch/[^/]+/include/generated|tools/objtool/(objtool|fixdep|libsubcmd))$',
		String.raw`\.(o|a|ko|cmd|o\.d)$`,
	].join('|'),
);

// Recognizes an output folder of `make O=...`, or of aufair itself when it is run from the top of the tree.
const isOutputFolder = (root: string, name: string): boolean =>
	!name.includes('/') &&
	['.config', 'work.lock', 'results.lock'].some(mark => fs.existsSync(path.join(root, name, mark)));
