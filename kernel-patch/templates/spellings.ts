/** Short pieces of C that differ between kernel lines, and that the class's shared code has in place. */
export type Spellings = {
	/** A random 32-bit word, drawn with `rq` locked. */
	random: string;
	/** The mask of the CPUs that `p` may run on. */
	allowed: string;
	/** The number of those CPUs. */
	nrAllowed: string;
	/** Whether `p` cannot leave `rq` just now. */
	cannotMove: string;
	/** The width of the names in /proc/PID/sched. */
	nameWidth: number;
};
