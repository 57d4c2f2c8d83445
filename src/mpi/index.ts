/**
 * Scans on several machines. It needs Node, an MPI, and the package `koffi`.
 *
 * @module volume-penalization/mpi
 */
export { withMpi } from './with-mpi';
