import {constants} from 'node:os';
import {stripVTControlCharacters} from 'node:util';
import type {TryResult} from 'ava';
import {messageOf} from '../errors.js';
import type {Facts} from '../guest/facts.js';
import type {Settings} from '../case/settings.js';

/** The kernel under test refuses the policy. */
export class NoClass extends Error {
	constructor({image, parameters}: Settings, {release, policyError}: Facts) {
		const [errno] = Object.entries(constants.errno).find(([, code]) => code === policyError) ?? [];
		super(
			`Linux ${release} in ${image} has no AUFAIR: sched_setscheduler() refuses policy ${parameters.policy} with ${errno}.\n` +
				'Check that the tree is patched and CONFIG_SCHED_AUFAIR is set, or give another number with --policy.',
		);
	}
}

type AvaError = {
	message: string;
	assertion?: string;
	cause?: unknown;
	formattedDetails?: Array<{label: string; formatted: string}>;
};

/** Why a test failed, as plain text. */
export const describeFailure = ({errors}: TryResult): string =>
	(errors as AvaError[])
		.map(({message, assertion, cause, formattedDetails = []}) =>
			assertion === undefined && cause !== undefined
				? messageOf(cause)
				: [
						message,
						...formattedDetails.map(
							({label, formatted}) => `${label}\n${stripVTControlCharacters(formatted)}`,
						),
					]
						.filter(Boolean)
						.join('\n'),
		)
		.join('\n');
