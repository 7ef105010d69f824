/** Tells how far make is of the whole. */
import type {Listener} from '../events.js';

/** An edit of a few files is built before a dry run could end, and the first files come before kbuild's own setup. */
const filesBeforeDryRun = 20;

/** The kernel's own objects have relative paths, unlike those of its tools. */
const compileStep = / {2}(?:CC|AS) +(\w\S*\.o)\b/g;

const objectsIn = (output: string): string[] => [...output.matchAll(compileStep)].map(([, name = '']) => name);

export type Progress = {
	onLine: (line: string) => void;
	/** Resolves once no dry run is left. */
	close: () => Promise<void>;
};

/**
 * Counts the objects in make's output. Only make knows how many there will be, so `dryRun` asks it while the build goes
 * on. It resolves to the output of `make --dry-run`.
 */
export const trackProgress = (dryRun: () => Promise<string>, listener: Listener): Progress => {
	const begun = new Set<string>();
	let all: Set<string> | undefined;
	let asking: Promise<void> | undefined;
	const ask = async (): Promise<void> => {
		all = new Set([...objectsIn(await dryRun()), ...begun]);
	};

	return {
		onLine(line) {
			for (const name of objectsIn(line)) {
				begun.add(name);
				all?.add(name);
			}

			if (begun.size >= filesBeforeDryRun) {
				// Whatever keeps the dry run from working also ends the build, which reports it.
				asking ??= ask().catch(() => undefined);
			}

			if (begun.size > 0) {
				const count = all === undefined ? `${begun.size}` : `${begun.size} of ${all.size}`;
				listener({type: 'progress', detail: `${count} file${count === '1' ? '' : 's'}`});
			}
		},
		close: async () => asking,
	};
};
