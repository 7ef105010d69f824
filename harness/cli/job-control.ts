import {processStatus} from '../../qemu/processes/status.js';

/** Whether another job has our terminal. The kernel would stop us for reading from it, or for changing its mode. */
export const isInBackground = (): boolean => {
	const status = processStatus(process.pid);
	return status !== undefined && status.foregroundGroup > 0 && status.foregroundGroup !== status.group;
};
