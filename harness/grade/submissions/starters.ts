import {allLines} from '../../../kernel-patch/lines/index.js';
import type {Line} from '../../../kernel-patch/lines/line.js';
import {resolveParameters} from '../../../kernel-patch/parameters.js';

/** The starter's class, its header of a CPU's queue, and its header of a task's fields. */
export type StarterFile = 'class' | 'runqueue' | 'entity';

/** A kernel line's starter. `essences` has the essence of each of its files, as any release gets them. */
export type Starter = {line: Line; classPath: string; classText: string; essences: Set<string>};

let starters: Promise<Starter[]> | undefined;

/** Resolves to today's starter and the released one, for each kernel line. */
export const allStarters = async (): Promise<Starter[]> =>
	(starters ??= allLines().then(lines => lines.flatMap(line => startersOf(line))));

const startersOf = (line: Line): Starter[] => {
	const files = line.starter.files(resolveParameters({}, line));
	return [files[line.classFile] ?? '', line.releasedStarter].map(classText => {
		const texts = Object.values({...files, [line.classFile]: classText});
		const inAnyRelease = texts.flatMap(text => [text, line.laterReleases?.fit(text, true) ?? text]);
		return {
			line,
			classPath: line.classFile,
			classText,
			essences: new Set(inAnyRelease.map(text => essenceOf(text))),
		};
	});
};

/** Tells a starter's file by its kernel folders, on any kernel line. */
export const starterFileAt = (name: string): StarterFile | undefined => {
	if (/(^|\/)kernel\/sched[/_]aufair\.[ch]$/.test(name)) {
		return name.endsWith('.c') ? 'class' : 'runqueue';
	}

	return /(^|\/)include\/linux\/sched[/_]aufair\.h$/.test(name) ? 'entity' : undefined;
};

/** Tells a starter's header by what it declares. A test program's imitation lacks the Kconfig option. */
export const starterHeaderIn = (text: string): StarterFile | undefined => {
	const [runqueue, entity] = [/^struct aufair_rq\s*\{/m.test(text), /^struct sched_aufair_entity\s*\{/m.test(text)];
	if (runqueue === entity || !/CONFIG_SCHED_AUFAIR|_SCHED_AUFAIR_H/.test(text)) {
		return undefined;
	}

	return runqueue ? 'runqueue' : 'entity';
};

export const definesClass = (text: string): boolean =>
	/DEFINE_SCHED_CLASS\s*\(\s*aufair\s*\)|\baufair_sched_class\s*=\s*\{/.test(text);

/** Returns C code without comments and white space. Two files with the same essence are one solution. */
export const essenceOf = (text: string): string =>
	text.replaceAll(/\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*|("(?:\\.|[^"\\\n])*")|\s+/g, '$1');

/** Returns the share of the lines of `original` that `text` still has. Lines that `other` has too are not counted. */
export const shareKept = (original: string, text: string, other = ''): number => {
	const [kept, common] = [linesOf(text), linesOf(other)];
	const lines = [...linesOf(original)].filter(line => !common.has(line));
	return lines.filter(line => kept.has(line)).length / Math.max(1, lines.length);
};

/** Whether a class was plainly written from `starter`, and not from `other`. */
export const isWrittenFrom = (text: string, starter: string, other: string): boolean =>
	shareKept(starter, text, other) > Math.max(0.5, shareKept(other, text, starter));

/** Whether a class was plainly written on the starter of a line that aufair cannot build. */
export const isForOldLine = (text: string, starters: Starter[]): boolean => {
	const buildable = starters.filter(({line}) => line.buildable);
	return starters.some(({classText}) => buildable.every(other => isWrittenFrom(text, classText, other.classText)));
};

const linesOf = (text: string): Set<string> =>
	new Set(
		text
			.replaceAll(/[^\S\n]+/g, '')
			.split('\n')
			.filter(Boolean),
	);
