import {open} from 'node:fs/promises';
import {execa} from 'execa';
import {Parser, type ReadEntry} from 'tar';
import {PatchError} from '../errors.js';
import {entryChecker} from './archive-entries.js';

export type ArchiveScan = {
	/** The folder that holds the tree inside the archive; empty if the tree is at the top. */
	prefix: string;
	/** The wanted files, by their path in the tree. */
	files: Map<string, Buffer>;
};

/** Reads a whole tar archive once, checks every path in it, and keeps the wanted files. */
export const scanArchive = async (archive: string, wanted: ReadonlySet<string>): Promise<ArchiveScan> => {
	const found = new Map<string, Buffer>();
	const [program, ...flags] = await decompressor(archive);
	const unpack = execa(program, [...flags, '--', archive], {buffer: {stdout: false}, reject: false});
	let problem: string | undefined;
	const refuse = (cause: string | undefined): void => {
		problem ??= cause;
		if (problem !== undefined) {
			unpack.kill('SIGKILL');
		}
	};

	const parser = new Parser({strict: true});
	const parsed = new Promise(resolve => parser.on('end', resolve).on('error', resolve));
	const problemWith = entryChecker();
	let complete = false;
	parser.on('eof', () => {
		complete = true;
	});
	parser.on('error', (error: Error) => refuse(`is damaged, truncated or no tar archive (${error.message})`));
	parser.on('entry', (entry: ReadEntry) => {
		const name = entry.path.replace(/^(\.\/)+/, '');
		const isWanted =
			entry.type !== 'Directory' && (wanted.has(name) || wanted.has(name.slice(name.indexOf('/') + 1)));
		refuse(problemWith(name, entry, isWanted));
		if (isWanted && problem === undefined) {
			const chunks: Buffer[] = [];
			entry.on('data', chunk => chunks.push(chunk)).on('end', () => found.set(name, Buffer.concat(chunks)));
		} else {
			entry.resume();
		}
	});

	// This counts timer calls and not clock time, so that a suspended host is not taken for a silent program.
	let silentFor = 0;
	const watchdog = setInterval(() => {
		refuse(++silentFor < 60 ? undefined : `cannot be read: ${program} has written nothing for 60 s`);
	}, 1000);
	unpack.stdout.on('data', (chunk: Buffer) => {
		silentFor = 0;
		parser.write(chunk);
	});
	const {failed, code, stderr} = await unpack.finally(() => clearInterval(watchdog));
	if (code === 'ENOENT') {
		throw new PatchError(`Reading ${archive} needs ${program}, which is not installed.`);
	}

	if (failed && problem === undefined) {
		throw new PatchError(`${archive} is truncated or damaged: ${stderr.trim().split('\n')[0]}`);
	}

	if (problem === undefined) {
		parser.end();
		await parsed;
	}

	if (problem !== undefined || !complete) {
		throw new PatchError(`${archive} ${problem ?? 'is truncated: it has no end-of-archive mark'}.`);
	}

	const prefix =
		[...found.keys()].find(name => name.endsWith('init/Kconfig'))?.slice(0, -'init/Kconfig'.length) ?? '';
	const inTree = [...found].filter(([name]) => name.startsWith(prefix));
	return {prefix, files: new Map(inTree.map(([name, bytes]) => [name.slice(prefix.length), bytes]))};
};

/** Returns the command that decompresses an archive to standard output. The first bytes decide, not the name. */
export const decompressor = async (archive: string): Promise<[string, ...string[]]> => {
	const file = await open(archive);
	const {buffer} = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
	const magic = buffer.toString('hex');
	return formats.find(([start]) => magic.startsWith(start))?.[1] ?? ['cat'];
};

const formats: Array<[string, [string, ...string[]]]> = [
	['1f8b', ['gzip', '-dc']],
	['425a68', ['bzip2', '-dc']],
	['fd377a58', ['xz', '-dc', '-T0']],
	['28b52ffd', ['zstd', '-dc']],
];
