import {execa} from 'execa';
import {packaged} from '../system/paths.js';
import {demand} from '../system/requirements.js';
import {compileCached} from './compile.js';

/** In kHz. Unknown if the host forbids the measurement; the guest then makes its own. */
export const hostTscRate = async (): Promise<number | undefined> => {
	demand('boot');
	const {stdout} = await execa(await compileCached([packaged('qemu/host-tsc.c')], []), {reject: false});
	return Number(stdout) || undefined;
};
