/** The kinds of number that a file may hold. */
export const SAMPLE_TYPES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
} satisfies Record<SampleType, unknown>;

export type SampleType =
  'uint8' | 'int8' | 'uint16' | 'int16' | 'uint32' | 'int32' | 'uint64' | 'int64' | 'float32' | 'float64';

export type Samples = InstanceType<(typeof SAMPLE_TYPES)[Exclude<SampleType, 'uint64' | 'int64'>]>;

export function bytesPer(type: SampleType): number {
  return SAMPLE_TYPES[type].BYTES_PER_ELEMENT;
}

/** Reverses each word in place. */
export function swapBytes(bytes: Uint8Array, width: number): void {
  for (let word = 0; width > 1 && word < bytes.length; word += width)
    for (let low = word, high = word + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
}

/** The numbers in some aligned bytes, which it may change. WebAssembly and every machine that runs it are little-endian. */
export function samplesOf(bytes: Uint8Array<ArrayBuffer>, type: SampleType, littleEndian: boolean): Samples {
  if (!littleEndian) swapBytes(bytes, bytesPer(type));
  const values = new SAMPLE_TYPES[type](bytes.buffer, bytes.byteOffset, bytes.length / bytesPer(type));
  return type.endsWith('int64') ? Float64Array.from(values as BigInt64Array, Number) : (values as Samples);
}

/** Samples of any number of bits, highest bit first. Each row begins on a byte. */
export function unpackBits(
  bytes: Uint8Array,
  bits: number,
  perRow: number,
  rows: number,
): Uint32Array<ArrayBuffer> {
  const values = new Uint32Array(perRow * rows);
  const rowBytes = Math.ceil((perRow * bits) / 8);
  for (let row = 0, k = 0; row < rows; row++)
    for (let bit = 0; bit < perRow * bits; k++) {
      let value = 0;
      for (const end = bit + bits; bit < end; bit++)
        value = 2 * value + ((bytes[row * rowBytes + (bit >> 3)] >> (7 - (bit & 7))) & 1);
      values[k] = value;
    }
  return values;
}
