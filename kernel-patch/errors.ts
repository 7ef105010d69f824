/** The tree, the archive or an option is not what the generator needs. The message names the cause. */
export class PatchError extends Error {
	override name = 'PatchError';
}
