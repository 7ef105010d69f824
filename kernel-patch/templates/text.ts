/** Tags a template of kernel text. Backslashes stay as typed, and the opening line break is dropped. */
export const text = (strings: TemplateStringsArray, ...values: Array<string | number>): string =>
	String.raw(strings, ...values).replace(/^\n/, '');

/**
 * Returns a template as it is after the first `patches` of the series. Its margin reads like that of a diff: patch 3
 * adds the lines that start with `+3`, and removes those that start with `-3`.
 */
export const afterPatches = (patches: number, template: string): string =>
	template.replaceAll(/^([+-])(\d) ?(.*\n)/gm, (_, sign: string, patch: string, line: string) => {
		const isApplied = Number(patch) <= patches;
		return isApplied === (sign === '+') ? line : '';
	});

/** Wraps lines of a hook so that they are compiled only if the class is enabled. */
export const ifAufair = (...lines: string[]): string => ['#ifdef CONFIG_SCHED_AUFAIR', ...lines, '#endif'].join('\n');

/** Wraps lines of a hook so that they are compiled only if the rescue is enabled. */
export const ifRescue = (...lines: string[]): string =>
	['#ifdef CONFIG_SCHED_AUFAIR_RESCUE', ...lines, '#endif'].join('\n');
