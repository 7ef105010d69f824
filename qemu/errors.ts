import {describeDiagnosis, type Diagnosis} from './diagnosis.js';

/** The file given as a kernel is not an image that aufair can boot. */
export class ImageError extends Error {
	override name = 'ImageError';
}

/** A machine has failed. Code should inspect `diagnosis`; the message is for people. */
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

/** A snapshot could not be saved or restored. An ordinary boot may still work. */
export class SnapshotError extends BootError {}

/** The machine was up, and then crashed, warned, stopped or was killed. */
export class GuestDied extends MachineError {
	override name = 'GuestDied';
}

/** A wait for another process on the host has timed out. The message names that process. */
export class NoAnswer extends Error {
	override name = 'NoAnswer';
}
