import {z} from 'zod';

/** Why a turn ended or a task left a queue, in the order of the kernel's `enum aufair_reason`. */
export const reasons = ['expired', 'yielded', 'blocked', 'switched', 'migrated', 'rescued'] as const;

/** Version 2 adds the events `rescue` and `release`, and version 3 the reason `rescued`. */
export const currentVersion = 3;
export const versions = [1, 2, currentVersion] as const;

/** Linux supports at most this many CPUs on x86-64. */
const maxCpus = 8192;

const count = z.int().nonnegative();

export const headerSchema = z.object({
	format: z.literal('aufair-trace'),
	version: z.literal(versions),
	kernel: z.string(),
	cpus: z.int().positive().max(maxCpus),
	weights: z.int().min(1).max(65_536),
	/** The length of a slice, in ticks. */
	slice: z.int().positive(),
	/** The length of a tick, in nanoseconds. */
	tick: z.number().positive(),
	/** The number of events, each of which is one line after the header. */
	events: count,
	/** How many events the kernel's buffer dropped. */
	lost: count,
});

/** `time` is guest time in nanoseconds, `cpu` names the queue, and `left` is the rest of the slice in microseconds. */
const common = {time: z.number(), cpu: count.lt(maxCpus), pid: count};

export const eventSchema = z.discriminatedUnion('event', [
	z.object({...common, event: z.literal('join'), weight: count, name: z.string()}),
	z.object({...common, event: z.literal('migrate'), weight: count, from: count}),
	z.object({...common, event: z.enum(['pick', 'pause', 'resume']), weight: count, left: z.int()}),
	z.object({...common, event: z.enum(['end', 'leave']), reason: z.enum(reasons), left: z.int()}),
	z.object({...common, event: z.enum(['rescue', 'release']), left: z.int()}),
]);

export type TraceHeader = z.infer<typeof headerSchema>;
export type TraceEvent = z.infer<typeof eventSchema>;
export type Reason = (typeof reasons)[number];
