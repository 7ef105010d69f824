import {processStatus} from '../../qemu/processes/status.js';

/** Whether this is a background job. The kernel stops such a job if it reads from the terminal or changes its mode. */
export const isInBackground = (): boolean => {
	const status = processStatus(process.pid);
	return status !== undefined && status.foregroundGroup > 0 && status.foregroundGroup !== status.group;
};
