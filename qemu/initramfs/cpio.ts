import path from 'node:path';

export type Entry =
	| {contents: Buffer | string; mode?: number}
	| {link: string}
	| {device: [major: number, minor: number]}
	| {folderMode: number};

/** Entries by absolute path in the guest. */
export type Entries = Record<string, Entry>;

/** Builds an archive in the "newc" format that the kernel unpacks. Parent folders are added; root owns everything. */
export const cpio = (entries: Entries): Buffer => {
	const all = new Map<string, Entry>();
	const add = (name: string, entry: Entry): void => {
		const parent = path.posix.dirname(name);
		if (parent !== '/' && !all.has(parent)) {
			add(parent, {folderMode: 0o755});
		}

		all.set(name, entry);
	};

	for (const [name, entry] of Object.entries(entries)) {
		add(name, entry);
	}

	return Buffer.concat([
		...[...all].flatMap(([name, entry], index) => record(name.slice(1), index + 1, entry)),
		...record('TRAILER!!!', 0, {contents: ''}),
	]);
};

const record = (name: string, inode: number, entry: Entry): Buffer[] => {
	const data = Buffer.from(dataOf(entry));
	const [major, minor] = 'device' in entry ? entry.device : [0, 0];
	// The fields are inode, mode, uid, gid, nlink, mtime, size, dev (two), rdev (two), name size and checksum.
	const fields = [inode, modeOf(entry), 0, 0, 1, 0, data.length, 0, 0, major, minor, Buffer.byteLength(name) + 1, 0];
	const header = Buffer.from(`070701${fields.map(field => field.toString(16).padStart(8, '0')).join('')}${name}\0`);
	return [header, padding(header), data, padding(data)];
};

const dataOf = (entry: Entry): Buffer | string => {
	if ('contents' in entry) {
		return entry.contents;
	}

	return 'link' in entry ? entry.link : '';
};

const modeOf = (entry: Entry): number => {
	if ('contents' in entry) {
		return 0o10_0000 | (entry.mode ?? 0o755);
	}

	if ('folderMode' in entry) {
		return 0o4_0000 | entry.folderMode;
	}

	return 'link' in entry ? 0o12_0777 : 0o2_0666;
};

const padding = ({length}: Buffer): Buffer => Buffer.alloc(-length & 3);
