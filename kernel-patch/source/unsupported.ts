import {applyHook, HookError, type Hook} from '../edits/hook.js';
import {PatchError} from '../errors.js';
import {nearestLine} from '../lines/index.js';
import type {Line} from '../lines/line.js';
import {defaults} from '../parameters.js';

/**
 * Returns the error for a tree that belongs to none of the `lines`. For whoever ports the nearest line to it, the
 * message lists the hooks of that line that do not apply.
 */
export const unsupported = (
	{origin, release, files}: {origin: string; release: string; files: ReadonlyMap<string, string>},
	lines: readonly Line[],
): PatchError => {
	const line = nearestLine(lines, release);
	const failing = Object.entries(line.hooks({...defaults, policy: line.policy})).flatMap(([path, hooks]) =>
		failingHooksIn(path, files.get(path), hooks),
	);
	const names = new Intl.ListFormat('en-GB').format(lines.map(({name}) => name));
	const verdict =
		failing.length === 0
			? 'All its hooks find their places here, which does not show that they work.'
			: 'These of its hooks do not fit:';
	return new PatchError(
		[
			`Makefile: ${origin} is Linux ${release}. AUFAIR supports ${names}.`,
			`The nearest line is ${line.name}. ${verdict}`,
			...[...new Set(failing)].map(problem => `  ${problem}`),
			'docs/developing.md says how to add a line.',
		].join('\n'),
	);
};

const failingHooksIn = (path: string, before: string | undefined, hooks: Hook[]): string[] => {
	if (before === undefined) {
		return [`${path}: missing`];
	}

	// Each hook is tried on the unedited file, so that the line numbers match the user's tree.
	return hooks.flatMap(hook => {
		try {
			applyHook(path, before, hook);
			return [];
		} catch (error) {
			if (error instanceof HookError) {
				return [error.summary];
			}

			throw error;
		}
	});
};
