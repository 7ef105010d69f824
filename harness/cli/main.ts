import {createProgram} from './program.js';
import {runTool} from './tool.js';

await runTool(async () => {
	let status = 0;
	await createProgram(commandStatus => {
		status = commandStatus;
	}).parseAsync();
	return status;
});
