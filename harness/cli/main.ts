import {needsSmallWasm, smallWasmOption} from '../../qemu/processes/address-space.js';
import {createProgram} from './program.js';
import {runMain} from './run-main.js';

if (needsSmallWasm()) {
	process.exitCode = await (await import('./relaunch.js')).relaunchWith(smallWasmOption);
} else {
	await runMain(async () => {
		let status = 0;
		await createProgram(commandStatus => {
			status = commandStatus;
		}).parseAsync();
		return status;
	});
}
