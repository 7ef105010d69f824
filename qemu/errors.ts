import {describeDiagnosis, type Diagnosis} from './diagnosis.js';

/** The file given as a kernel is none. */
export class ImageError extends Error {
	override name = 'ImageError';
}

/** A machine has failed. Code tells how by `diagnosis`; the message is for people. */
export class MachineError extends Error {
	readonly diagnosis: Diagnosis;

	constructor(failure: Diagnosis | string = '', options?: ErrorOptions) {
		super(typeof failure === 'string' ? failure : describeDiagnosis(failure), options);
		this.diagnosis = typeof failure === 'string' ? {kind: 'other', summary: failure} : failure;
	}
}

/** The machine did not come up. */
export class BootError extends MachineError {
	override name = 'BootError';
}

/** A machine's state could not be saved or restored. An ordinary boot may still work. */
export class SnapshotError extends BootError {}

/** The machine was up, and then crashed, warned, stopped or was killed. */
export class GuestDied extends MachineError {
	override name = 'GuestDied';
}

/** A wait for another process of the host was given up. The message names that process. */
export class NoAnswer extends Error {
	override name = 'NoAnswer';
}
