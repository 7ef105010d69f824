/** npm run bench: measures each figure of docs/benchmarks.md beside its peer. */
import {Command} from 'commander';
import {build} from '../../kernel-build/index.js';
import {withDisplay, type Display} from '../../cli/display.js';
import {runMain} from '../../cli/run-main.js';
import {BuildError} from '../../errors.js';
import {chooseKernel, parametersOf} from '../../guest/kernel/choose.js';
import {buildBaseline} from '../matrix/baseline.js';
import {buildOptionsOf} from '../matrix/configurations.js';
import {defaultOut} from '../../host/paths.js';
import {measureBalancing} from './balancing.js';
import {formatFigures, meets, type Figure} from './figure.js';
import {measureEditLoop} from './edit-loop.js';
import {measureScheduler} from './scheduler.js';
import {measureSizes} from './sizes.js';

type Options = {kernel?: string; unpatched?: string; scheduler?: true; balancing?: true; loop?: true; warm?: true};

const scheduler = async (options: Options, {listener, print}: Display): Promise<Figure[]> => {
	const given = options.kernel ?? (await build({...buildOptionsOf('jump-labels'), listener})).image;
	const kernel = await chooseKernel({kernel: given, out: defaultOut}, listener);
	const baseline =
		options.kernel === undefined && options.unpatched === undefined ? await buildBaseline(listener) : undefined;
	if (baseline?.objects.some(({off, unpatched}) => off.digest !== unpatched.digest)) {
		throw new BuildError(
			"With the class off, the scheduler's code differs from the unpatched one, " +
				'so that kernel is no baseline. Give --unpatched.',
		);
	}

	listener({type: 'stage', title: `Counting instructions on Linux ${kernel.release}`});
	const figures = await measureScheduler(
		{image: kernel.image, parameters: parametersOf(kernel)},
		options.unpatched ?? baseline?.image,
	);
	print(`\nLinux ${kernel.release}, in instructions. The class adds ${await measureSizes()}.`);
	print(`\n${formatFigures(figures)}`);
	return figures;
};

const balancing = async ({listener, print}: Display): Promise<Figure[]> => {
	const kernel = await build({...buildOptionsOf('large'), listener});
	listener({type: 'stage', title: 'Counting instructions on 4, 16 and 64 CPUs'});
	const figures = await measureBalancing(kernel);
	print(`\n${formatFigures(figures)}`);
	return figures;
};

const loop = async ({warm}: Options, {listener, print}: Display): Promise<Figure[]> => {
	const figures = await measureEditLoop(!warm, listener);
	print(`\n${formatFigures(figures)}`);
	return figures;
};

await runMain(async () => {
	const options = new Command('npm run bench --')
		.option('--scheduler', "only the scheduler's costs")
		.option('--balancing', "only the balancer's costs, on up to 64 CPUs")
		.option('--loop', 'only the comparison with kunit.py')
		.option('--warm', "keep the last run's builds, and leave out the cold figure")
		.option('--kernel <image>', 'measure the scheduler of this image')
		.option('--unpatched <image>', 'the same kernel without the patch')
		.exitOverride()
		.parse()
		.opts<Options>();
	const all = !options.scheduler && !options.balancing && !options.loop && options.kernel === undefined;
	const figures = await withDisplay(async display => [
		...(all || options.scheduler || options.kernel !== undefined ? await scheduler(options, display) : []),
		...(all || options.balancing ? await balancing(display) : []),
		...(all || options.loop ? await loop(options, display) : []),
	]);
	return figures.every(figure => meets(figure)) ? 0 : 1;
});
