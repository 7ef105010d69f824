/** Tags a template of kernel text. Backslashes stay as typed, and the opening line break is dropped. */
export const text = (strings: TemplateStringsArray, ...values: Array<string | number>): string =>
	String.raw(strings, ...values).replace(/^\n/, '');

/** Wraps lines of a hook so that they are compiled only if the class is enabled. */
export const ifAufair = (...lines: string[]): string => ['#ifdef CONFIG_SCHED_AUFAIR', ...lines, '#endif'].join('\n');

/** Wraps lines of a hook so that they are compiled only if the rescue is enabled. */
export const ifRescue = (...lines: string[]): string =>
	['#ifdef CONFIG_SCHED_AUFAIR_RESCUE', ...lines, '#endif'].join('\n');
