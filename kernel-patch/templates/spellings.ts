/** Short pieces of C that differ between kernel lines, and that the shared templates have in place. */
export type Spellings = {
	/** How the names of the class's files begin. */
	stem: string;
	/** The macro that reads a field without holding the lock. */
	readOnce: string;
	/** Lines that define `aufair_used()`, which may be false until some task has asked for the policy. */
	used: string;
	/** The mask of the CPUs that `p` may run on. */
	allowed: string;
	/** The number of those CPUs. */
	nrAllowed: string;
	/** Whether `p` cannot leave `rq` just now. */
	cannotMove: string;
	/** The width of the names in /proc/PID/sched. */
	nameWidth: number;
};
