/**
 * How guest time passes.
 * - `counted`: 32 ns per instruction (8 ns from four CPUs on), untouched by load on the host. CPUs run in turn.
 * - `exact`: 1 ns per instruction, so a duration is an instruction count.
 * - `real`: the host's clock. CPUs run in parallel.
 * - `kvm`: the host's clock and the host's CPUs.
 */
export type Clock = 'counted' | 'exact' | 'real' | 'kvm';
