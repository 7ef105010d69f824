import fs from 'node:fs';
import path from 'node:path';
import {apply, generate, generateSeries, revert, type PatchOptions} from '../../kernel-patch/index.js';
import {wantedPaths} from '../../kernel-patch/source/tree.js';
import {exampleTestFile} from '../../kernel-patch/templates/example-test.js';
import {InputError, messageOf} from '../errors.js';
import {refuseInputAsOutput, writeOutput} from '../host/named-output.js';
import {exitStatus} from '../status.js';

type Options = PatchOptions & {
	output?: string;
	series?: string;
	apply?: true;
	revert?: true;
	check?: true;
	base?: string;
};

export default async function patch(options: Options): Promise<number> {
	if (options.apply ?? options.revert) {
		const {files, release, wasPatched, restored} = await (options.apply ? apply : revert)(options);
		const what = options.starter ? 'the starter' : 'AUFAIR';
		const applied = wasPatched ? `Upgraded ${what} in` : `Added ${what} to`;
		const done = options.apply ? applied : 'Removed AUFAIR from';
		console.log(`${done} Linux ${release} in ${options.source}: ${files.length} files.`);
		if (options.apply && files.includes(exampleTestFile)) {
			console.log(`An example of a test is in ${path.join(options.source, exampleTestFile)}.`);
		}

		if (restored !== undefined) {
			console.log(`The unpatched files came from ${restored.from}.`);
			console.log(
				`All that was removed, with any edits of yours, is in ${path.join(options.source, restored.savedAs)}`,
			);
		}

		return exitStatus.success;
	}

	if (options.base !== undefined) {
		throw new InputError('--base is for --revert and --apply.');
	}

	if (options.series !== undefined) {
		await writeSeries(options.series, options);
		return exitStatus.success;
	}

	const {patch: bytes, files, release} = await generate(options);
	if (options.check) {
		console.log(`The patch applies to Linux ${release} in ${options.source}: ${files.length} files.`);
	} else if (options.output === undefined || options.output === '-') {
		process.stdout.write(bytes);
	} else {
		const inTree = [...(await wantedPaths())].map(name => path.join(options.source, name));
		refuseInputAsOutput(options.output, [options.source, ...inTree]);
		await writeOutput(options.output, [bytes]);
	}

	return exitStatus.success;
}

/** Prints each file's name, as `git format-patch` does. It replaces no file, since the user named only the folder. */
const writeSeries = async (folder: string, options: PatchOptions): Promise<void> => {
	const {patches} = await generateSeries(options);
	const files = patches.map(({name, patch: bytes}) => ({file: path.join(folder, name), bytes}));
	let other;
	try {
		fs.mkdirSync(folder, {recursive: true});
		other = files.find(({file, bytes}) => fs.existsSync(file) && !fs.readFileSync(file).equals(bytes));
	} catch (error) {
		throw new InputError(`Cannot write the series to the folder ${folder}: ${messageOf(error)}`, {cause: error});
	}

	if (other !== undefined) {
		throw new InputError(`${other.file} exists, with other contents. Remove that series, or give another folder.`);
	}

	for (const {file, bytes} of files) {
		await writeOutput(file, [bytes]);
		console.log(file);
	}
};
