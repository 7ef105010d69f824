/** The size of the guest's trace buffer for each CPU, where memory allows it. An event takes 32 to 44 bytes. */
export const bufferMiB = 16;
