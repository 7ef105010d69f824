/** npm run matrix [NAME...]: runs the suite on each kernel configuration, and with the newest tools. */
import {constants} from 'node:os';
import {execa} from 'execa';
import {build} from '../../kernel-build/index.js';
import {choose} from '../select-names.js';
import {withDisplay, type Display} from '../../cli/display.js';
import {runMain} from '../../cli/run-main.js';
import {boot} from '../../guest/boot/index.js';
import {readFacts} from '../../guest/commands/facts.js';
import {buildBaseline} from './baseline.js';
import {buildOptionsOf, configurations, outOf} from './configurations.js';
import {checkHost, hosts} from './hosts.js';
import {checkSeries} from './series.js';
import {checkSuite} from './suite.js';
import {checkTopology} from './topology.js';
import {checkWarnings, dropWarnedObjects} from './warnings.js';

const checkKernel = async (name: string, display: Display): Promise<boolean> => {
	dropWarnedObjects(outOf(name));
	await build({...buildOptionsOf(name), listener: display.listener});
	return [checkWarnings(name, outOf(name), display), await checkSuite(name, outOf(name), display)].every(Boolean);
};

const checkOff = async (display: Display): Promise<boolean> => {
	const {listener, print} = display;
	dropWarnedObjects(outOf('off'));
	const {image, vmlinux, parameters, objects} = await buildBaseline(listener);
	const symbols = (await execa('nm', [vmlinux])).stdout.split('\n').filter(line => /aufair/i.test(line));
	const guest = await boot({kernel: image});
	const {policyError} = await readFacts(guest, parameters, 60).finally(async () => guest.stop());

	const answer = policyError === constants.errno.EINVAL ? 'EINVAL' : `errno ${policyError}`;
	print(`off: ${symbols.length} AUFAIR symbols; the policy gets ${answer}`);
	for (const {name, off, unpatched} of objects) {
		const same = off.digest === unpatched.digest ? ', identical' : '';
		print(`  ${name}: ${off.size} bytes of code, ${unpatched.size} unpatched${same}`);
	}

	return (
		checkWarnings('off', outOf('off'), display) &&
		symbols.length === 0 &&
		policyError === constants.errno.EINVAL &&
		objects.every(({off, unpatched}) => off.size === unpatched.size)
	);
};

const checks = new Map<string, (display: Display) => Promise<boolean>>([
	...configurations.map(name => [name, async (display: Display) => checkKernel(name, display)] as const),
	['off', checkOff],
	['series', checkSeries],
	['topology', checkTopology],
	...hosts.map(name => [name, async (display: Display) => checkHost(name, display)] as const),
]);

await runMain(async names =>
	withDisplay(async display => {
		const outcomes = [];
		for (const name of choose('configuration', names, [...checks.keys()])) {
			display.listener({type: 'note', text: `== ${name} ==`});
			outcomes.push(await checks.get(name)?.(display));
		}

		return outcomes.every(Boolean) ? 0 : 1;
	}),
);
