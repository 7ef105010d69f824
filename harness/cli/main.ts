import {createProgram} from './program.js';
import {runMain} from './run-main.js';

await runMain(async () => {
	let status = 0;
	await createProgram(commandStatus => {
		status = commandStatus;
	}).parseAsync();
	return status;
});
