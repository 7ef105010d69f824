import test from 'ava';
import {exerciseHangLimits, withHangDetection} from '../../runner/hang-detector.js';

/** Runs the detector on a mock guest whose CPU stays in one mode for some samples, and whose test then ends. */
const detect = ({mode, answers, samples, seconds = 1, guestSecondsPerSample = 0, samplesPerCommand = 40}) => {
	let finish;
	const work = new Promise(resolve => (finish = resolve));
	const guest = {
		progress: {commands: 1, seconds: 0},
		async *samples() {
			for (let count = 0; count < samples; count++) {
				this.progress = {
					commands: 1 + Math.floor(count / samplesPerCommand),
					seconds: count * guestSecondsPerSample,
				};
				yield {cpus: [{mode}], idle: mode === 'idle', seconds};
			}

			finish('ended');
		},
		answers: async () => answers,
		diagnose: async summary => ({summary, console: 'its state'}),
	};
	return withHangDetection(guest, exerciseHangLimits, work).catch(error => error.message);
};

test('a kernel that spins, and one that idles, are noticed within the limits', async t => {
	t.is(await detect({mode: 'kernel', answers: false, samples: 8}), 'The guest hangs.\nits state');
	t.regex(await detect({mode: 'idle', answers: true, samples: 12}), /^The kernel lives/);
});

test('a long test is no hang, and neither is one that the host hardly runs', async t => {
	t.is(await detect({mode: 'user', answers: true, samples: 200}), 'ended');
	t.is(await detect({mode: 'kernel', answers: false, samples: 500, seconds: 0.01}), 'ended');
});

test('the idle time and the guest time of several programs do not add up to a hang', async t => {
	const programs = {answers: true, samples: 100, samplesPerCommand: 5};
	t.is(await detect({...programs, mode: 'idle'}), 'ended');
	t.is(await detect({...programs, mode: 'user', guestSecondsPerSample: 50}), 'ended');
});

test('a program that never ends is given up after 45 s', async t => {
	t.regex(await detect({mode: 'user', answers: true, samples: 47, samplesPerCommand: 99}), /^The kernel lives/);
});

test('a seeded guest that reports progress is left alone until too much of its own time has passed', async t => {
	t.is(await detect({mode: 'kernel', answers: false, samples: 100, guestSecondsPerSample: 3}), 'ended');
	t.regex(await detect({mode: 'user', answers: true, samples: 3, guestSecondsPerSample: 300}), /^The kernel lives/);
});
