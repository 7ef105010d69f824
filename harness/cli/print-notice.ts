/** Prints a message on standard error, with a prefix that sets it apart from the guest's output. */
export const printNotice = (text: string): void => {
	process.stderr.write(`aufair: ${text}\n`);
};
