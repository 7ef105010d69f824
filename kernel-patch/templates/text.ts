/** Tags a template of kernel text. Backslashes stay as typed, and the opening line break is dropped. */
export const text = (strings: TemplateStringsArray, ...values: Array<string | number>): string =>
	String.raw(strings, ...values).replace(/^\n/, '');

/** Compiles some lines of a hook only with the class. */
export const ifAufair = (...lines: string[]): string => ['#ifdef CONFIG_SCHED_AUFAIR', ...lines, '#endif'].join('\n');

/** Likewise, only with its rescue. */
export const ifRescue = (...lines: string[]): string =>
	['#ifdef CONFIG_SCHED_AUFAIR_RESCUE', ...lines, '#endif'].join('\n');
