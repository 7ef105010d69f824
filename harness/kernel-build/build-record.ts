import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../errors.js';
import {digest, readIfPresent, writeAtomic} from '../host/files.js';

const parametersSchema = z.object({weights: z.number(), slice: z.number(), policy: z.number()});

const recordSchema = z.object({
	format: z.literal('aufair-build'),
	version: z.literal(1),
	/** The options of the build, with absolute paths. Later commands repeat them to refresh the image. */
	request: parametersSchema
		.partial()
		.extend({
			source: z.string().optional(),
			linux: z.string().optional(),
			arch: z.string().optional(),
			starter: z.literal(true).optional(),
			debug: z.literal(true).optional(),
			configs: z.array(z.string()),
			makeArguments: z.array(z.string()),
		}),
	/** The result, with digests of all inputs and of the image. It is absent until the request has been built. */
	built: z
		.object({fingerprint: z.string(), image: z.string(), release: z.string(), parameters: parametersSchema})
		.optional(),
});

export type BuildRecord = z.infer<typeof recordSchema>;
export type BuildRequest = BuildRecord['request'];

export const readBuildRecord = async (out: string): Promise<BuildRecord | undefined> => {
	const text = await readIfPresent(recordFile(out));
	try {
		return text === undefined ? undefined : recordSchema.parse(JSON.parse(text));
	} catch {
		throw new InputError(
			`${recordFile(out)} is not a build record that this aufair can read. Delete it, or choose another --out.`,
		);
	}
};

export const writeBuildRecord = async (
	out: string,
	request: BuildRequest,
	built?: BuildRecord['built'],
): Promise<void> => {
	const record: BuildRecord = {format: 'aufair-build', version: 1, request, built};
	await writeAtomic(recordFile(out), `${JSON.stringify(record, undefined, '\t')}\n`);
};

export const imageDigest = (image: string): string => (fs.existsSync(image) ? digest(fs.readFileSync(image)) : '');

const recordFile = (out: string): string => path.join(out, 'build.json');
