import {constants} from 'node:os';
import {stripVTControlCharacters} from 'node:util';
import type {TryResult} from 'ava';
import {isKernelFailure} from '../../qemu/diagnosis.js';
import {BootError, MachineError, NoAnswer} from '../../qemu/errors.js';
import {BuildError, messageOf} from '../errors.js';
import type {Facts} from '../guest/commands/facts.js';
import type {KernelFault} from '../results/events.js';
import type {Settings} from '../test-case/settings.js';

/** The kernel under test refuses the policy. */
export class NoClass extends Error {
	constructor({image, parameters}: Settings, {release, policyError}: Facts) {
		const [errno] = Object.entries(constants.errno).find(([, code]) => code === policyError) ?? [];
		const refusal = `sched_setscheduler() refuses policy ${parameters.policy} with ${errno}`;
		const advice =
			'Check that the tree is patched and CONFIG_SCHED_AUFAIR is set, or give another number with --policy.';
		super(
			policyError === constants.errno.EINVAL
				? `Linux ${release} in ${image} has no AUFAIR: ${refusal}.\n${advice}`
				: `Linux ${release} in ${image} does not let root enter the class: ${refusal}.`,
		);
	}
}

/** The number of online CPUs in the guest is not what the test's machine calls for. */
export class WrongMachine extends BootError {}

type AvaError = {
	message: string;
	assertion?: string;
	cause?: unknown;
	formattedDetails?: Array<{label: string; formatted: string}>;
};

/** Why a test failed, as plain text. */
export const describeFailure = ({errors}: TryResult): string =>
	(errors as AvaError[]).map(error => textOf(error)).join('\n');

const textOf = ({message, assertion, cause, formattedDetails = []}: AvaError): string => {
	const thrown = assertion === undefined && cause !== undefined;
	const details = formattedDetails.map(({label, formatted}) => `${label}\n${stripVTControlCharacters(formatted)}`);
	return thrown ? messageOf(cause) : [message, ...details].filter(Boolean).join('\n');
};

/** Whether a file or a tool of the host has failed, which says nothing about the kernel under test. */
export const isHostError = (error: unknown): error is Error =>
	error instanceof BuildError || error instanceof NoAnswer || (error instanceof Error && 'path' in error);

/** What the error that ends a run shows about the kernel, if anything. */
export const kernelFaultIn = (error: unknown): KernelFault | undefined => {
	if (error instanceof NoClass) {
		return 'no class';
	}

	return error instanceof MachineError && isKernelFailure(error.diagnosis) ? 'crash' : undefined;
};
