/** The file given as a kernel is none. */
export class ImageError extends Error {
	override name = 'ImageError';
}

/** The machine did not come up. */
export class BootError extends Error {
	override name = 'BootError';
}

/** The machine was up, and then crashed, warned, stopped or was killed. */
export class GuestDied extends Error {
	override name = 'GuestDied';
}
