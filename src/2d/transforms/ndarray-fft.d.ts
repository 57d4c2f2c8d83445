declare module 'ndarray-fft' {
  import type { NdArray } from 'ndarray';

  /** In place, over every axis. DegreeOfFreedom 1 uses `exp(+i...)`; direction -1 uses `exp(-i...)` and divides by the size. */
  export default function fft(
    direction: 1 | -1,
    real: NdArray<Float64Array>,
    imaginary: NdArray<Float64Array>,
  ): void;
}
