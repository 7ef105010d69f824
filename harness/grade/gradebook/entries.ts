import {z} from 'zod';

export const entrySchema = z.object({
	/** The name of the student's folder among the grades. It stays if their name changes. */
	slug: z.string().regex(/^(?!\.+$)[^/]+$/),
	name: z.string(),
	id: z.string().optional(),
	/** The layout that gave the name and the id. */
	layout: z.string().optional(),
	/** A digest of what they have handed in, and when a download last had them. */
	handIn: z.string().optional(),
	seen: z.iso.datetime(),
	/** When they handed it in, as the layout counts time, if the download told that. */
	time: z.number().optional(),
	/** The digests of the hand-ins that later ones have replaced. */
	earlier: z.array(z.string()).optional(),
	/** The entries of the download that were theirs. */
	entries: z.array(z.string()).optional(),
	/** The teacher has taken them out. That holds until they hand in something else. */
	isRemoved: z.literal(true).optional(),
	/** The last run left them to another shard. */
	isElsewhere: z.literal(true).optional(),
});

/** A student or a group. */
export type Entry = z.infer<typeof entrySchema>;

export type Student = Pick<Entry, 'slug' | 'name' | 'id' | 'layout'>;

/**
 * Returns a function that finds the one of `known` who is a member of `others`. That goes by the folder, which is named
 * after name and id together, or else by an id that only one on each side has, unless two systems gave it.
 */
export const matcher = <T extends Student>(known: T[], others: Student[]): ((student: Student) => T | undefined) => {
	const bySlug = new Map(known.map(each => [each.slug, each]));
	const [knownById, othersById] = [byUniqueId(known), byUniqueId(others)];
	return ({slug, id = '', layout}) => {
		const sameId = othersById.get(id) === undefined ? undefined : knownById.get(id);
		const isSameSystem = layout === undefined || (sameId?.layout ?? layout) === layout;
		return bySlug.get(slug) ?? (isSameSystem ? sameId : undefined);
	};
};

const byUniqueId = <T extends Student>(students: T[]): Map<string, T | undefined> => {
	const index = new Map<string, T | undefined>();
	for (const student of students) {
		if (student.id !== undefined) {
			index.set(student.id, index.has(student.id) ? undefined : student);
		}
	}

	return index;
};

/** Adds the entries that are new, and replaces those that are older. Nobody is removed. */
export const withEntries = (known: Entry[], others: Entry[]): Entry[] => {
	const find = matcher(known, others);
	const all = new Map(known.map(entry => [entry.slug, entry]));
	for (const entry of others) {
		const old = find(entry) ?? entry;
		all.set(old.slug, entry.seen >= old.seen ? successor(old, entry) : old);
	}

	return [...all.values()];
};

/** Returns what a student's entry becomes when a later download has them. */
export const successor = (old: Entry, entry: Entry): Entry => {
	const earlier = new Set([old.earlier ?? [], old.handIn ?? [], entry.earlier ?? []].flat());
	earlier.delete(entry.handIn ?? '');
	const isRemoved = entry.isRemoved ?? ((old.handIn ?? entry.handIn) === entry.handIn ? old.isRemoved : undefined);
	return {...entry, slug: old.slug, earlier: earlier.size > 0 ? [...earlier] : undefined, isRemoved};
};
