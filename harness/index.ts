/** The API: generate, build, boot and run. docs/api.md has an example. */
export {
	apply,
	generate,
	generateSeries,
	revert,
	type ChangeSummary,
	type PatchOptions,
	type PatchSummary,
	type RevertOptions,
} from '../kernel-patch/index.js';
export {PatchError} from '../kernel-patch/errors.js';
export type {Parameters} from '../kernel-patch/parameters.js';
export type {Clock} from '../qemu/clock.js';
export {BootError, GuestDied, ImageError, NoAnswer} from '../qemu/errors.js';
export {build, type BuildOptions, type BuiltKernel} from './kernel-build/index.js';
export {BuildError, InputError} from './errors.js';
export type {Listener, StageEvent} from './events.js';
export {boot} from './guest/boot/index.js';
export type {RunOptions, RunResult} from './guest/commands/ssh-exec.js';
export {TimedOut, type Guest} from './guest/commands/guest.js';
export type {BootOptions} from './guest/boot/options.js';
export {replay} from './trace/replay-file.js';
export type {ReplayResult} from './trace/replay.js';
export {bringProgram, type Brought} from './transfer/bring-program.js';
export type {CompileOptions} from './transfer/c-files.js';
