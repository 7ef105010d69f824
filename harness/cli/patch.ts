import {realpath, stat, writeFile} from 'node:fs/promises';
import {apply, generate, revert, type PatchOptions} from '../../kernel-patch/index.js';
import {InputError, messageOf} from '../errors.js';
import {writeAtomic} from '../system/files.js';
import {exitStatus} from '../status.js';

type Options = PatchOptions & {output?: string; apply?: true; revert?: true; check?: true};

export default async function patch(options: Options): Promise<number> {
	if (options.apply ?? options.revert) {
		const {files, release} = await (options.apply ? apply : revert)(options);
		const done = options.apply ? `Added ${options.starter ? 'the starter' : 'AUFAIR'} to` : 'Removed AUFAIR from';
		console.log(`${done} Linux ${release} in ${options.source}: ${files.length} files.`);
		return exitStatus.success;
	}

	const {patch: bytes, files, release} = await generate(options);
	if (options.check) {
		console.log(`The patch applies to Linux ${release} in ${options.source}: ${files.length} files.`);
	} else if (options.output === undefined || options.output === '-') {
		process.stdout.write(bytes);
	} else {
		await save(options.output, options.source, bytes);
	}

	return exitStatus.success;
}

const save = async (output: string, source: string, bytes: Buffer): Promise<void> => {
	const target = await realpath(output).catch(() => output);
	if (target === (await realpath(source))) {
		throw new InputError(`-o ${output} is the source itself, which the patch would overwrite.`);
	}

	// A device or a pipe must be written to, not replaced.
	const special = await stat(target).then(
		stats => !stats.isFile(),
		() => false,
	);
	await (special ? writeFile : writeAtomic)(target, bytes).catch((error: unknown) => {
		throw new InputError(`Cannot write ${output}: ${messageOf(error)}`);
	});
};
